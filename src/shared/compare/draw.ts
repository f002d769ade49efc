import { InputError } from '../../sim/base/errors'
import { METRICS } from '../../sim/run/metrics'
import { metricsIn } from './comparison'
import { defaultMetric } from '../figure/spec'
import type { SourcedRun } from '../api/records'
import { arrange } from './arrange'
import { groupedBars, PARTS, stackedBars } from './bars'
import type { Drawing } from './drawing'
import { type Entry, entryOf, type Facet, shapesWorkload } from './facets'
import { heatMap } from './heat-map'
import { caseOf, layerBars } from './layer-bars'
import { lines } from './lines'
import type { Plot } from './plot'
import { type Reading, readingOf, readMetric } from './reading'
import { scatter } from './scatter'

const MOST_GROUPS = 24
const MOST_WITH_LAYERS = 200

export function entriesOf(runs: readonly SourcedRun[]): Entry[] {
  return runs.filter(({ metrics }) => metrics).map(entryOf)
}

/** Bars, unless a sweep has too many cases for them. */
export function usualPlot(entries: readonly Entry[]): Plot {
  const { cases, keys } = arrange(entries, 'scheme')
  const isSweep = cases.length > MOST_GROUPS && keys.some(({ numeric }) => numeric)
  return {
    kind: isSweep ? 'lines' : 'bars',
    metric: defaultMetric(entries.map(({ run }) => run)),
    by: 'scheme',
    where: {},
  }
}

/** How a plot reads its runs, whatever its axes are. */
export function readingFor(entries: readonly Entry[], plot: Plot): Reading {
  return readingOf(
    entries,
    plot,
    plot.kind === 'stacked' ? PARTS[plot.breakdown ?? 'energy'].total : plot.metric,
  )
}

/** What the axes of a plot can show, and what they do. */
export function axesOf(
  reading: Reading,
  plot: Plot,
): { choices: Pick<Facet, 'path' | 'label'>[]; x?: string; y?: string } {
  // A density makes an axis that the workloads share, where each has contents of its own.
  const keys = reading.keys.flatMap((key) => {
    const shaping = reading.facets.filter(({ path }) => shapesWorkload(path))
    return key.path === 'workloadContent' && plot.x !== key.path && plot.y !== key.path
      ? [...shaping, key]
      : key
  })
  const facets = [...new Set([...keys, ...reading.facets])]
  const numeric = facets.filter((facet) => facet.numeric && facet.path !== plot.by)
  const metrics = metricsIn(reading.entries.map(({ run }) => run)).filter(
    ({ name }) => name !== reading.metric.name,
  )
  const usual = ['latencyUs', 'energyPj', 'dramEnergyPj'].flatMap((name) =>
    metrics.filter((metric) => metric.name === name),
  )
  const choices =
    plot.kind === 'scatter'
      ? [
          ...[...new Set([...usual, ...metrics])].map(({ name, label }) => ({ path: name, label })),
          ...numeric,
        ]
      : plot.kind === 'lines'
        ? numeric
        : [...new Set([...numeric.filter((facet) => keys.includes(facet)), ...keys, ...facets])]
  const pick = (wanted?: string, other?: string): string | undefined => {
    const paths = choices.map(({ path }) => path).filter((path) => path !== other)
    return paths.find((path) => path === wanted) ?? paths[0]
  }
  const x = pick(plot.x)
  return { choices, x, y: plot.kind === 'heat' ? pick(plot.y, x) : undefined }
}

/** The runs whose layers a plot needs. They are most of a run's size, and so are fetched apart. */
export function needLayers(reading: Reading, plot: Plot): string[] {
  if (plot.kind === 'layers')
    return [...caseOf(reading, plot).entries.values()].map(({ run }) => run.id)
  const all = plot.kind === 'stacked' && plot.breakdown === 'tensor' ? reading.entries : []
  return all.slice(0, MOST_WITH_LAYERS).map(({ run }) => run.id)
}

export function withLayers(entries: readonly Entry[], full: readonly SourcedRun[]): Entry[] {
  const runs = new Map(full.map((run) => [run.id, run]))
  return entries.map((entry) => ({ ...entry, run: runs.get(entry.run.id) ?? entry.run }))
}

/** `reading` is what `readingFor` gives for the same runs and plot. */
export function drawPlot(
  entries: readonly Entry[],
  plot: Plot,
  reading = readingFor(entries, plot),
): Drawing {
  const { metric } = reading
  if (!metricsIn(reading.entries.map(({ run }) => run)).includes(metric))
    throw new InputError(`None of these runs has a value for "${metric.label}".`)
  if (plot.kind === 'bars') return groupedBars(reading, plot)
  if (plot.kind === 'stacked') return stackedBars(reading, plot)
  if (plot.kind === 'layers') return layerBars(reading, plot)
  const { x, y } = axesOf(reading, plot)
  const facet = (path: string): Facet => reading.facets.find((each) => each.path === path)!
  if (plot.kind === 'scatter')
    return scatter(reading, METRICS.find(x!) ? readMetric(reading, x!, plot.baseline) : facet(x!))
  if (plot.kind === 'lines') {
    if (!x)
      throw new InputError(
        'Lines need runs that differ in a number. Sweep one, such as the size of a buffer.',
      )
    return lines(
      reading.keys.includes(facet(x)) ? reading : readingOf(entries, plot, plot.metric, [x]),
      facet(x),
    )
  }
  if (!x || !y)
    throw new InputError(
      'A heat map needs runs that differ in two ways. Add a sweep, or more workloads.',
    )
  return heatMap(readingOf(entries, plot, plot.metric, [x, y]), plot, facet(x), facet(y))
}
