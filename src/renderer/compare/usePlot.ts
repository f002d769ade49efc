import type { UseQueryResult } from '@tanstack/react-query'
import { useMemo } from 'react'
import type { SourcedRun } from '../../shared/records/records'
import { type Caveats, findCaveats } from '../../shared/compare/caveats'
import { addLayers, drawPlot, listRunsNeedingLayers, tabulatePlot } from '../../shared/compare/draw'
import type { MetricTable } from '../../shared/compare/metric-table'
import type { Plot } from '../../shared/compare/plot'
import type { Row } from '../../shared/compare/row'
import { toRow } from '../../shared/compare/run-to-row'
import type { Figure } from '../../shared/figure/figure'
import { InputError } from '../../sim/base/errors'
import { useRuns } from '../queries'

/** Returns an `InputError` in place of throwing it, as a plot that does not suit its rows is no fault of the page. */
function catchInputError<T>(make: () => T): { value?: T; fault?: InputError } {
  try {
    return { value: make() }
  } catch (error) {
    if (error instanceof InputError) return { fault: error }
    throw error
  }
}

/** Fetches runs, finished or not, as rows. There are none until the query has its data. */
export function useRows(ids: readonly string[]): {
  query: UseQueryResult<SourcedRun[]>
  rows: Row[]
} {
  const query = useRuns(ids)
  return { query, rows: useMemo(() => query.data?.map(toRow) ?? [], [query.data]) }
}

/** Draws a plot of some rows. The figure is absent while the layers that it needs are being fetched. */
export function usePlot(
  rows: readonly Row[],
  plot: Plot,
): {
  table?: MetricTable | undefined
  figure?: Figure | undefined
  caveats?: Caveats | undefined
  fault: Error | null
} {
  const tabulated = useMemo(() => catchInputError(() => tabulatePlot(rows, plot)), [rows, plot])
  const table = tabulated.value
  const needed = table ? listRunsNeedingLayers(table, plot) : []
  const full = useRuns(needed, true)
  const layers = needed.length > 0 ? full.data : null
  const drawn = useMemo(() => {
    if (!table || layers === undefined) return {}
    return catchInputError(() => {
      const drawing = drawPlot(layers ? tabulatePlot(addLayers(rows, layers), plot) : table, plot)
      return { figure: drawing.figure, caveats: findCaveats(rows, plot, drawing) }
    })
  }, [rows, layers, plot, table])
  return { table, ...drawn.value, fault: tabulated.fault ?? drawn.fault ?? full.error }
}
