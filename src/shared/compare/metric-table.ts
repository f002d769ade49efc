import { sum } from '../../sim/base/math'
import { type Metric, METRICS, type Unit } from '../../sim/run/metrics'
import { assignLooks, type Look } from '../figure/palette'
import { arrange, type Arrangement, type Case, describeFacet } from './arrange'
import { metricLabel, metricReader } from './comparison'
import { referToValue } from './references'
import { getScheme, type Row } from './row'

export interface Series extends Look {
  /** Its value of the facet that parts the series. */
  readonly value: string
  /** What the legend shows. */
  readonly name: string
  /** What a figure's edits store to mean it. */
  readonly id: string
}

/** The values of one metric, for each case and each series. Every chart is drawn from such a table. */
export interface MetricTable extends Arrangement {
  readonly metric: Metric
  /** The series that all values are divided by. Absent also if the one that was asked for is not among the series. */
  readonly baseline: string | undefined
  readonly unit: Unit
  readonly label: string
  readonly series: readonly Series[]
  /** The baseline's value in a case, or 1 without a baseline. `null` if it is 0 or missing. */
  readonly divisor: (of: Case) => number | null
  readonly value: (of: Case, series: string) => number | null
}

/** The geometric mean. `null` if there are no values, or one is missing or negative. */
export function computeGeomean(values: readonly (number | null)[]): number | null {
  if (values.length === 1) return values[0]!
  if (values.length === 0 || values.some((value) => value === null || value < 0)) return null
  return Math.exp(sum(values.map((value) => Math.log(value!))) / values.length)
}

/** The colour, hatching and marker of each scheme among these rows. */
export function assignSchemeLooks(rows: readonly Row[]): Map<string, Look> {
  const numbers = new Map<string, number | null>()
  for (const row of rows) {
    const scheme = getScheme(row)
    numbers.set(scheme, row.origin.run?.schemeNumber ?? numbers.get(scheme) ?? null)
  }
  return assignLooks([...numbers].map(([scheme, schemeNumber]) => ({ scheme, schemeNumber })))
}

/** Reads a metric of arranged rows, normalised to `wantedBaseline` if that is one of the series. */
export function tabulateMetric(
  arrangement: Arrangement,
  metricName: string,
  wantedBaseline?: string,
): MetricTable {
  const { by, rows } = arrangement
  const metric = METRICS.get(metricName)
  const read = metricReader(metric, rows)
  const readAbsolute = (of: Case, series: string): number | null => {
    const row = of.rows.get(series)
    return row ? read(row) : null
  }
  const baseline = by.values.find((value) => value === wantedBaseline)
  const divisor = (of: Case): number | null =>
    baseline === undefined ? 1 : readAbsolute(of, baseline) || null
  const looks = by.path === 'scheme' ? assignSchemeLooks(rows) : assignLooks(by.values)
  return {
    ...arrangement,
    metric,
    baseline,
    unit: baseline === undefined ? metric.unit : 'ratio',
    label:
      metricLabel(metric, rows) +
      (baseline === undefined ? '' : ` over ${describeFacet(by, baseline)}`),
    series: by.values.map((value) => ({
      ...looks.get(value)!,
      value,
      name: describeFacet(by, value),
      id: referToValue(by.path, value),
    })),
    divisor,
    value(of, series) {
      const value = readAbsolute(of, series)
      const under = divisor(of)
      return value === null || under === null ? null : value / under
    },
  }
}

/** The same table, with its cases told apart first by the facets on a chart's axes. */
export function tabulateAlong(table: MetricTable, axisPaths: readonly string[]): MetricTable {
  const arrangement = arrange(table.rowsWithRepeats, table.by.path, axisPaths)
  return tabulateMetric(arrangement, table.metric.name, table.baseline)
}

/** Each series' geometric mean, over the cases in which all series have a value. A series without any value does not count. */
export function computeMeans({ cases, series, value }: MetricTable): {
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
    values: series.map((one) => computeGeomean(whole.map((each) => value(each, one.value)))),
  }
}

/** The id of the row that a series has in a case, or none. */
export function listRowIds(of: Case, series: string): string[] {
  const row = of.rows.get(series)
  return row ? [row.id] : []
}
