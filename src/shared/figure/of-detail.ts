import type { RunDetail } from '../../sim/dram/mapped-dram'
import type { OnlineReport } from '../../sim/mapping/steering'
import { COLORS } from './palette'
import type { BarFigure, PlotFigure, PlotSeries } from './figure'
import { barsFor } from './spec'

const [BLUE, ORANGE, GREEN, , , RED, , GREY] = COLORS

export function togglesFigure({ toggles, burstBytes }: RunDetail): BarFigure {
  const bits = toggles.map((_, bit) => String(bit + Math.log2(burstBytes)))
  const bars = [{ name: 'Toggles', color: BLUE, hatch: 'none', values: toggles } as const]
  return { ...barsFor('count', 'Toggles', bits, bars), categoryLabel: 'Bit of the byte address' }
}

export function banksFigure({ banks }: RunDetail): BarFigure {
  const bars = [
    { name: 'Hits', color: GREEN, hatch: 'none', values: banks.hits },
    { name: 'Misses', color: ORANGE, hatch: 'rising', values: banks.misses },
    { name: 'Conflicts', color: RED, hatch: 'falling', values: banks.conflicts },
  ] as const
  const numbers = banks.hits.map((_, bank) => String(bank))
  return { ...barsFor('count', 'Requests', numbers, bars), categoryLabel: 'Bank', stacked: true }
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
