import type { SweepPoint } from '../../sim/experiment/expand'
import type { Traffic } from '../../sim/plan/counter'
import type { Metrics } from '../../sim/run/metrics'
import type { RunStatus, SourcedRun } from '../records/records'
import { UNKNOWN, UNSET } from './labels'

/** One result to compare: a simulated run, or numbers from elsewhere. Charts, tables, the answer and the warnings read rows. */
export interface Row {
  /** Unique among the rows that are compared. */
  readonly id: string
  /**
   * What the result is of, as text by path, such as `dram.ranks` → `2`. Every row has `workload`, `scheme` and
   * `experiment`, the last as `referToExperiment` writes it. Earlier facets are preferred as the labels of cases.
   */
  readonly facets: ReadonlyMap<string, string>
  /** `null` for a run that has not finished. */
  readonly metrics: Partial<Metrics> | null
  readonly layers?: readonly RowLayer[] | undefined
  readonly origin: Origin
}

interface RowLayer {
  readonly name: string
  readonly kind: string
  readonly metrics: Partial<Metrics>
  readonly traffic?: Traffic | null | undefined
}

/** Where a row came from. */
interface Origin {
  readonly experiment: { readonly id: string; readonly name: string }
  /** The settings that its experiment varies, with this row's values as the user wrote them. */
  readonly point: SweepPoint
  /** The simulation, with its settings, plans and notes. A row from elsewhere has none. */
  readonly run?: SourcedRun | undefined
}

/** A row, or a case of several rows. */
export type WithFacets = Pick<Row, 'facets'> & Partial<Pick<Row, 'origin'>>

/** The value of a facet. A run that lacks it has the default, while nothing is known of a row from elsewhere. */
export function getFacet({ facets, origin }: WithFacets, path: string): string {
  return facets.get(path) ?? (origin && !origin.run ? UNKNOWN : UNSET)
}

export function isKnown(holder: WithFacets, path: string): boolean {
  return getFacet(holder, path) !== UNKNOWN
}

export function getScheme(row: Row): string {
  return getFacet(row, 'scheme')
}

export function getStatus({ origin }: Row): RunStatus {
  return origin.run?.status ?? 'done'
}

export function listFinished(rows: readonly Row[]): Row[] {
  return rows.filter(({ metrics }) => metrics)
}

/** The simulations behind those rows that have one. */
export function listRuns(rows: readonly Row[]): SourcedRun[] {
  return rows.flatMap(({ origin }) => origin.run ?? [])
}

/** The rows that were not simulated here. */
export function listExternal(rows: readonly Row[]): Row[] {
  return rows.filter(({ origin }) => !origin.run)
}
