import type { Entry } from '../base/registry'
import type { RunDetail } from '../dram/mapped-dram'
import type { SweepPoint } from '../experiment/expand'
import type { Metrics, Unit } from '../run/metrics'
import type { LayerResult } from '../run/result'

/** One of the user's traces. */
export interface StudyTrace {
  /** The entry in an experiment's `workloads` that refers to it. */
  readonly workload: string
  readonly requests: number
  readonly hasInstructions: boolean
}

export interface StudyExperiment {
  readonly name: string
  /** The fields of an experiment's file. */
  readonly spec: Readonly<Record<string, unknown>>
}

export interface StudyRun {
  readonly workload: string
  readonly cores: number
  readonly scheme: string
  readonly point: SweepPoint
  readonly metrics: Metrics
  readonly layers: readonly LayerResult[]
  readonly detail: RunDetail
}

/** The runs of each experiment, by its name. */
export type StudyRuns = Readonly<Partial<Record<string, readonly StudyRun[]>>>

export interface NumberCell {
  readonly value: number
  readonly decimals: number
  /** The claim that the paper prints in this place. The report adds our distance from it. */
  readonly claim?: string
  readonly residual?: number
}

export interface StudyTable {
  readonly name: string
  readonly title: string
  readonly header: readonly string[]
  readonly rows: readonly (readonly (string | NumberCell)[])[]
}

interface Titled {
  readonly name: string
  readonly title: string
  readonly valueLabel: string
}

interface StudySeries {
  readonly name: string
  readonly values: readonly (number | null)[]
}

export interface StudyBars extends Titled {
  /** If left out, the values are fractions. */
  readonly unit?: Unit
  readonly categories: readonly string[]
  readonly categoryLabel?: string
  /** Set where the categories are a sequence, whose numbers can stand in for their names. */
  readonly sequenceLabel?: string
  readonly series: readonly StudySeries[]
  readonly stacked?: boolean
  readonly references?: readonly StudySeries[]
}

export interface StudyPoints extends Titled {
  readonly xLabel: string
  readonly points: readonly (readonly [x: number, y: number, label: string])[]
}

export interface Findings {
  /** Our value for each claim, by its id within the study. `null` where these inputs leave it undefined. */
  readonly values: Readonly<Record<string, number | null>>
  readonly tables: readonly StudyTable[]
  readonly figures: readonly (StudyBars | StudyPoints)[]
  readonly remarks: readonly string[]
}

/** A paper's evaluation, redone. It never sees what the paper printed. */
export interface Study extends Entry {
  readonly citation: string
  readonly takesTraces: boolean
  experiments(traces: readonly StudyTrace[]): StudyExperiment[]
  conclude(runs: StudyRuns): Findings
}

export function cell(value: number, decimals: number, claim?: string): NumberCell {
  return { value, decimals, claim }
}

/** What a part of a study adds to it. */
export type Section = Partial<Pick<Findings, 'values' | 'tables' | 'figures'>>

export function mergeFindings(sections: readonly Section[], remarks: readonly string[]): Findings {
  return {
    values: Object.fromEntries(sections.flatMap(({ values = {} }) => Object.entries(values))),
    tables: sections.flatMap(({ tables = [] }) => tables),
    figures: sections.flatMap(({ figures = [] }) => figures),
    remarks,
  }
}
