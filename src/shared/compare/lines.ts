import { groupBy } from '../../sim/base/group-by'
import type { PlotFigure } from '../figure/figure'
import { assignLooks } from '../figure/palette'
import { scaledLabel } from '../figure/spec'
import { describeFacet } from './arrange'
import { keyOf } from './cases'
import type { Drawing } from './drawing'
import { type Facet, toNumber, valueOf } from './facets'
import { idsOf, type Reading } from './reading'
import { findSpots, INCOMPLETE_MEAN, type Spot } from './spots'

/** Past this, a legend cannot be read. */
const MOST_LINES = 24

interface Line {
  readonly series: Reading['series'][number]
  /** The values that part it from the other lines of its series. */
  readonly variant: string
  readonly label: string
  readonly averaged: readonly string[]
  readonly spots: readonly (Spot & { readonly x: number })[]
}

/** A line for each series and each combination of the `parting` facets. */
function traceLines(reading: Reading, x: Facet, parting: readonly Facet[]): Line[] {
  const groups = [...groupBy(reading.cases, (each) => keyOf(each, parting)).values()].map(
    (cases) => ({
      variant: parting
        .map((facet) => describeFacet(facet, valueOf(cases[0]!, facet.path)))
        .join(', '),
      ...findSpots(reading, [x], cases),
    }),
  )
  return reading.series.flatMap((series) =>
    groups
      .map(({ at, ...group }) => ({
        ...group,
        series,
        spots: x.values
          .map((value) => ({ x: toNumber(x.path, value), ...at([value], series.value) }))
          .filter(({ value }) => value !== null),
      }))
      .filter(({ spots }) => spots.length > 0 || parting.length === 0),
  )
}

/** Whether the lines have every run that has a value, and all are means of as many cases. */
function isWhole(reading: Reading, all: readonly Line[]): boolean {
  const drawn = new Set(all.flatMap(({ spots }) => spots.flatMap(({ runs }) => runs)))
  const hasAll = reading.cases.every((each) =>
    reading.series.every(
      ({ value }) => reading.value(each, value) === null || drawn.has(idsOf(each, value)[0]!),
    ),
  )
  return hasAll && new Set(all.map(({ label }) => label)).size <= 1
}

/**
 * One line never runs through two devices, or the like: each has its own. Cases that are on no axis go into a
 * mean where every point has them all, and otherwise have lines of their own too.
 */
function chooseLines(reading: Reading, x: Facet): { parting: Facet[]; all: Line[] } {
  const causes = reading.companions.filter(({ values }) => values.length < x.values.length)
  const others = reading.keys.filter(({ path }) => path !== x.path)
  for (const parting of [causes, [...others, ...causes]]) {
    const count = new Set(reading.cases.map((each) => keyOf(each, parting))).size
    if (count > MOST_LINES) continue
    const all = traceLines(reading, x, parting)
    if (isWhole(reading, all) && (count === 1 || all.length <= MOST_LINES)) return { parting, all }
  }
  return { parting: [], all: traceLines(reading, x, []) }
}

export function lines(reading: Reading, x: Facet): Drawing<PlotFigure> {
  const { parting, all } = chooseLines(reading, x)
  const { scale, valueLabel } = scaledLabel(
    reading.unit,
    all[0]?.label ?? reading.label,
    all.flatMap(({ spots }) => spots.map(({ value }) => value)),
  )
  const nameLine = ({ series, variant }: Line): string =>
    [series.name, variant].filter(Boolean).join(', ')
  const looks = assignLooks(all.map(nameLine))
  const series = all.map((line): PlotFigure['series'][number] => {
    const { series, variant, spots } = line
    const own = variant ? looks.get(nameLine(line))! : series
    return {
      name: nameLine(line),
      id: series.id,
      ...(variant && { variant }),
      color: reading.series.length > 1 ? series.color : own.color,
      mark: 'line',
      marker: own.marker,
      points: spots.map((spot) => [spot.x, spot.value! / scale.divisor] as const),
      runs: spots.map(({ runs }) => runs),
    }
  })
  return {
    figure: { xLabel: x.label, valueLabel, series },
    reading,
    shown: [reading.by, x, ...parting].map(({ path }) => path),
    averaged: all.flatMap(({ averaged }) => averaged),
    explainAbsence: () => INCOMPLETE_MEAN,
  }
}
