import { InputError } from '../../sim/base/errors'
import { sum } from '../../sim/base/math'
import { type Metric, METRICS, type Unit } from '../../sim/run/metrics'
import { metricLabel, metricReader } from './comparison'
import { type Look, assignLooks } from '../figure/palette'
import { arrange, type Arrangement, type Case, describeFacet } from './arrange'
import { type Entry, valueOf } from './facets'
import type { Plot } from './plot'
import { referToValue } from './references'

/** `null` unless there are values, and all are there. */
export function geometricMean(values: readonly (number | null)[]): number | null {
  if (values.length === 1) return values[0]!
  if (values.length === 0 || values.some((value) => value === null || value < 0)) return null
  return Math.exp(sum(values.map((value) => Math.log(value!))) / values.length)
}

/** Runs as a plot reads them. */
export interface Reading extends Arrangement {
  readonly metric: Metric
  /** Absent also if the one that was asked for is not among the series. */
  readonly baseline: string | undefined
  readonly unit: Unit
  readonly label: string
  readonly series: readonly (Look & {
    readonly value: string
    readonly name: string
    readonly id: string
  })[]
  /** What a value of this case is divided by. */
  readonly divisor: (of: Case) => number | null
  readonly value: (of: Case, series: string) => number | null
}

export function chosenBy(entries: readonly Entry[], { where }: Pick<Plot, 'where'>): Entry[] {
  const wanted = Object.entries(where)
  return entries.filter((entry) => wanted.every(([path, value]) => valueOf(entry, path) === value))
}

export function readingOf(
  all: readonly Entry[],
  plot: Plot,
  metricName = plot.metric,
  first: readonly string[] = [],
): Reading {
  const chosen = chosenBy(all, plot)
  if (chosen.length === 0) throw new InputError('No finished run is left to show.')
  return readMetric(arrange(chosen, plot.by, first), metricName, plot.baseline)
}

/** A metric of runs that are arranged already, over the series `wanted` if there is one. */
export function readMetric(arrangement: Arrangement, metricName: string, wanted?: string): Reading {
  const { by, entries } = arrangement
  const metric = METRICS.get(metricName)
  const runs = entries.map(({ run }) => run)
  const read = metricReader(metric, runs)
  const plain = (of: Case, series: string): number | null => {
    const entry = of.entries.get(series)
    return entry ? read(entry.run) : null
  }
  const baseline = by.values.find((value) => value === wanted)
  const divisor = (of: Case): number | null =>
    baseline === undefined ? 1 : plain(of, baseline) || null
  const looks = assignLooks(by.path === 'scheme' ? runs : by.values)
  return {
    ...arrangement,
    metric,
    baseline,
    unit: baseline === undefined ? metric.unit : 'ratio',
    label:
      metricLabel(metric, runs) +
      (baseline === undefined ? '' : ` over ${describeFacet(by, baseline)}`),
    series: by.values.map((value) => ({
      ...looks.get(value)!,
      value,
      name: describeFacet(by, value),
      id: referToValue(by.path, value),
    })),
    divisor,
    value(of, series) {
      const value = plain(of, series)
      const under = divisor(of)
      return value === null || under === null ? null : value / under
    },
  }
}

/** Each series' geometric mean, over the cases in which all series have a value. One that has none anywhere does not count. */
export function meansOf({ cases, series, value }: Reading): {
  /** The cases that the means take. */
  whole: Case[]
  values: (number | null)[]
} {
  const counted = series.filter((one) => cases.some((each) => value(each, one.value) !== null))
  const whole = cases.filter(
    (each) => counted.length > 0 && counted.every((one) => value(each, one.value) !== null),
  )
  return {
    whole,
    values: series.map((one) => geometricMean(whole.map((each) => value(each, one.value)))),
  }
}

export function idsOf(of: Case, series: string): string[] {
  const entry = of.entries.get(series)
  return entry ? [entry.run.id] : []
}
