import { InputError } from '../../sim/base/errors'
import type { Metrics } from '../../sim/run/metrics'
import { type Comparison, groupComparisons } from '../compare/comparison'
import { shortLayerName } from '../../sim/workload/names'
import type { Run } from '../api/records'
import type { Selection } from './options'

/** A group of bars in a figure, or of rows in a table: a comparison, or one layer of it. */
export interface Category {
  readonly label: string
  /** The layer's full name. */
  readonly layer?: string
  readonly cells: readonly { readonly run: Run; readonly metrics: Metrics }[]
}

function selectedComparisons(runs: readonly Run[], { comparison }: Selection): Comparison[] {
  const all = groupComparisons(runs)
  if (comparison === undefined) return all
  const chosen = all.filter(({ index }) => index === comparison)
  if (chosen.length === 0)
    throw new InputError(`The experiment has only ${all.length} comparisons.`)
  return chosen
}

/** The finished results that a selection covers. */
export function categoriesOf(runs: readonly Run[], selection: Selection): Category[] {
  return selectedComparisons(runs, selection).flatMap(({ label, runs: members }): Category[] => {
    const cells = members.flatMap((run) => (run.metrics ? { run, metrics: run.metrics } : []))
    if (selection.view === 'totals') return [{ label, cells }]
    return (cells[0]?.run.layers ?? []).map(({ name }, index) => ({
      label: shortLayerName(name),
      layer: name,
      cells: cells.map(({ run }) => ({ run, metrics: run.layers[index]!.metrics })),
    }))
  })
}
