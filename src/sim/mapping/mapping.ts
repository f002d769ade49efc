import { definePart, type Part } from '../base/part'
import { fields } from '../base/schema'
import type { Allocator } from './allocator'
import type { BitMatrix, FieldWidths } from './matrix'
import type { Geometry, Steering } from './steering'

export type MatrixFor = (widths: FieldWidths) => BitMatrix

/** A mapping that was chosen from the toggles of each address bit. */
export interface Learned {
  readonly matrix: MatrixFor
  /** The share of the row bits' toggles that it removes from these. */
  gainOn(toggles: readonly number[]): number
}

/** An image that a trace reads. */
export interface Region {
  readonly start: number
  readonly height: number
  readonly width: number
  readonly pixelBytes: number
  readonly kernel: number
  readonly padding: number
}

export interface Mapping {
  readonly matrix: MatrixFor
  /** Made anew for each run, as it may have a state. */
  readonly steering?: (geometry: Geometry) => Steering
  /** Asks for a first run under `matrix`: of the same requests, or of those that a trace skips. */
  readonly profile?: {
    readonly of: 'run' | 'skipped'
    learn(widths: FieldWidths, toggles: readonly number[]): Learned
  }
  readonly allocator?: Allocator
  /** A plugin gives a trace's images here, for an allocator that puts those read with a stride in the upper half. */
  readonly regions?: readonly Region[]
  /** Set if the idea that a run would credit to another paper is its own paper's. */
  readonly borrowsNothing?: boolean
  /** Set if its paper's DRAM has no bank groups, so that it keeps the bursts of a row in one. */
  readonly predatesGroups?: boolean
}

/** A mapping that is a matrix alone, and has no options. */
export function fixedPart(
  name: string,
  description: string,
  citation: string | null,
  matrix: MatrixFor,
): Part<Mapping> {
  const create = (): Mapping => ({ matrix })
  return definePart({ name, description, citation, options: fields({}), create })
}
