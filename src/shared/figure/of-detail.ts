import type { RunDetail } from '../../sim/dram/mapped-dram'
import type { OnlineReport } from '../../sim/mapping/steering'
import { labelPerBatch } from '../text/per-batch'
import { describeBankNames, listBanks } from '../text/places'
import { COLORS } from './palette'
import type { BarFigure, PlotFigure, PlotSeries } from './figure'
import { buildBarFigure } from './bar-figure'

const [BLUE, ORANGE, GREEN, , , RED, , GREY] = COLORS

/** What a run's mapping did, with what the figures need of its settings. */
export interface MappedRun {
  readonly detail: RunDetail
  /** `null` for a trace or a pattern. */
  readonly batch: number | null
  readonly pseudoChannels: number
}

export function togglesFigure({ detail: { toggles, burstBytes }, batch }: MappedRun): BarFigure {
  const bits = toggles.map((_, bit) => String(bit + Math.log2(burstBytes)))
  const bars = [{ name: 'Toggles', color: BLUE, hatch: 'none', values: toggles } as const]
  return {
    ...buildBarFigure('count', labelPerBatch('Toggles', batch), bits, bars),
    categoryLabel: 'Bit of the byte address',
  }
}

/** Each bank is named by its place, in words that the decoder of addresses reads. */
export function banksFigure({ detail, batch, pseudoChannels }: MappedRun): BarFigure {
  const { matrix, banks } = detail
  const places = listBanks(matrix, pseudoChannels)
  const inOrder = (counts: readonly number[]): number[] =>
    places.map(({ number }) => counts[number]!)
  const bars = [
    { name: 'Hits', color: GREEN, hatch: 'none', values: inOrder(banks.hits) },
    { name: 'Misses', color: ORANGE, hatch: 'rising', values: inOrder(banks.misses) },
    { name: 'Conflicts', color: RED, hatch: 'falling', values: inOrder(banks.conflicts) },
  ] as const
  const names = places.map(({ name }) => name)
  return {
    ...buildBarFigure('count', labelPerBatch('Requests', batch), names, bars),
    xLabel: describeBankNames(matrix),
    stacked: true,
  }
}

/** The gain at the end of each window, with the decisions that it led to. */
export function windowsFigure({ windows, threshold }: OnlineReport): PlotFigure {
  const points = (event?: string): PlotSeries['points'] =>
    windows
      .filter((window) => event === undefined || window.event === event)
      .map(({ requests, gain, rowsAway }) => [requests, 100 * gain, `${rowsAway} rows have moved`])
  const ends = [0, windows.at(-1)?.requests ?? 0]
  return {
    xLabel: 'Requests',
    valueLabel: 'Toggle gain (%)',
    series: [
      { name: 'Gain', color: BLUE, mark: 'line', points: points() },
      {
        name: 'Threshold',
        color: GREY,
        mark: 'dashed',
        points: ends.map((x) => [x, 100 * threshold]),
      },
      { name: 'Adoption', color: GREEN, mark: 'triangle', points: points('adopt') },
      { name: 'Rollback', color: RED, mark: 'diamond', points: points('rollback') },
    ],
  }
}
