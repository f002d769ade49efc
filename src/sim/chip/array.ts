import { ceilDiv } from '../base/math'
import type { Accelerator, Dataflow } from './accelerator'

type ArrayShape = Pick<Accelerator['array'], 'rows' | 'columns'>

/** What the array does for one group in one step. */
export interface Product {
  /** Output pixels, batch included (P). */
  readonly pixels: number
  /** F */
  readonly filters: number
  /** The terms of each sum (K). */
  readonly terms: number
}

export interface ArrayWork {
  readonly cycles: number
  readonly inputReads: number
  readonly weightReads: number
  /** Reads and writes of sums that start in this step. */
  readonly sumAccesses: number
}

/** The cost of a product on a full pipeline, idle rows and columns included. */
export function arrayWork(
  { rows, columns }: ArrayShape,
  dataflow: Dataflow,
  { pixels, filters, terms }: Product,
): ArrayWork {
  const filterFolds = ceilDiv(filters, columns)
  const inputReads = pixels * terms * filterFolds
  if (dataflow === 'weight-stationary') {
    const termFolds = ceilDiv(terms, rows)
    return {
      cycles: termFolds * filterFolds * Math.max(pixels, rows),
      inputReads,
      weightReads: terms * filters,
      sumAccesses: pixels * filters * (2 * termFolds - 1),
    }
  }
  const pixelFolds = ceilDiv(pixels, rows)
  return {
    cycles: pixelFolds * filterFolds * Math.max(terms, rows),
    inputReads,
    weightReads: terms * filters * pixelFolds,
    sumAccesses: pixels * filters,
  }
}

/** What it costs to start the array from idle. */
export function fillCycles({ rows, columns }: ArrayShape): number {
  return rows + columns
}
