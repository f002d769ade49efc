import type { UseQueryResult } from '@tanstack/react-query'
import { useMemo } from 'react'
import { type Caveats, findCaveats } from '../../shared/compare/caveats'
import { drawPlot, entriesOf, needLayers, readingFor, withLayers } from '../../shared/compare/draw'
import type { Entry } from '../../shared/compare/facets'
import type { Plot } from '../../shared/compare/plot'
import type { Reading } from '../../shared/compare/reading'
import type { Figure } from '../../shared/figure/figure'
import type { SourcedRun } from '../../shared/api/records'
import { InputError } from '../../sim/base/errors'
import { useRuns } from '../queries'

/** A plot that does not suit its runs is no fault of the page. */
function tried<T>(make: () => T): { value?: T; fault?: InputError } {
  try {
    return { value: make() }
  } catch (error) {
    if (error instanceof InputError) return { fault: error }
    throw error
  }
}

export function useEntries(ids: readonly string[]): {
  runs: UseQueryResult<SourcedRun[]>
  entries: Entry[]
} {
  const runs = useRuns(ids)
  return { runs, entries: useMemo(() => entriesOf(runs.data ?? []), [runs.data]) }
}

/** The figure is absent while the layers that it needs are on their way. `runs` has the unfinished ones too. */
export function usePlot(
  runs: readonly SourcedRun[] | undefined,
  entries: readonly Entry[],
  plot: Plot,
): {
  reading?: Reading | undefined
  figure?: Figure | undefined
  caveats?: Caveats | undefined
  fault: Error | null
} {
  const read = useMemo(() => tried(() => readingFor(entries, plot)), [entries, plot])
  const reading = read.value
  const needed = reading ? needLayers(reading, plot) : []
  const full = useRuns(needed, true)
  const layers = needed.length > 0 ? full.data : null
  const drawn = useMemo(() => {
    if (!reading || layers === undefined) return {}
    return tried(() => {
      const drawing = layers
        ? drawPlot(withLayers(entries, layers), plot)
        : drawPlot(entries, plot, reading)
      return { figure: drawing.figure, caveats: findCaveats(runs ?? [], entries, plot, drawing) }
    })
  }, [runs, entries, layers, plot, reading])
  return { reading, ...drawn.value, fault: read.fault ?? drawn.fault ?? full.error }
}
