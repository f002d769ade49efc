import { metricsIn } from '../comparison'
import { type Facet, shapesWorkload } from '../facets'
import type { MetricTable } from '../metric-table'
import type { Plot } from '../plot'

/** A facet or, for a Pareto chart, also a metric. */
type AxisChoice = Pick<Facet, 'path' | 'label'>

export interface Axes {
  /** What an axis can show, the most likely first. */
  readonly choices: readonly AxisChoice[]
  /** The paths of what they show. Absent if there is nothing to choose. */
  readonly x: string | undefined
  readonly y: string | undefined
}

function listOtherMetrics({ rows, metric }: MetricTable): AxisChoice[] {
  const others = metricsIn(rows).filter(({ name }) => name !== metric.name)
  const usual = ['latencyUs', 'energyPj', 'dramEnergyPj'].flatMap((name) =>
    others.filter((other) => other.name === name),
  )
  return [...new Set([...usual, ...others])].map(({ name, label }) => ({ path: name, label }))
}

function listChoices(table: MetricTable, plot: Plot): AxisChoice[] {
  // A density makes an axis that the workloads share, where each has contents of its own.
  const shaping = table.facets.filter(({ path }) => shapesWorkload(path))
  const keys = table.keys.flatMap((key) =>
    key.path === 'workloadContent' && plot.x !== key.path && plot.y !== key.path
      ? [...shaping, key]
      : key,
  )
  const facets = [...new Set([...keys, ...table.facets])]
  const numeric = facets.filter((facet) => facet.numeric && facet.path !== plot.by)
  if (plot.kind === 'scatter') return [...listOtherMetrics(table), ...numeric]
  if (plot.kind === 'lines') return numeric
  return [...new Set([...numeric.filter((facet) => keys.includes(facet)), ...keys, ...facets])]
}

/** The axes that a plot asks for or, where those do not fit its rows, the first that do. */
export function chooseAxes(table: MetricTable, plot: Plot): Axes {
  const choices = listChoices(table, plot)
  const pick = (wanted?: string, taken?: string): string | undefined => {
    const paths = choices.map(({ path }) => path).filter((path) => path !== taken)
    return paths.find((path) => path === wanted) ?? paths[0]
  }
  const x = pick(plot.x)
  return { choices, x, y: plot.kind === 'heat' ? pick(plot.y, x) : undefined }
}

export function findAxisFacet({ facets }: MetricTable, path?: string): Facet | undefined {
  return facets.find((facet) => facet.path === path)
}
