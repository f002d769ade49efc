import { groupBy } from '../../sim/base/group-by'
import type { MetricName } from '../../sim/run/metrics'
import { pickObjectiveMetric } from '../../sim/search/objective'
import { formatValue } from '../text/units'
import { listNames } from '../text/words'
import { type Arrangement, listLabelled } from './arrange'
import { isOfRequests, metricsIn } from './comparison'
import { chooseDefaultMetric } from './default-metric'
import { isDeterminedBy, isSchemeSetting, nameFacetValue } from './facets'
import { findHiddenSettings, warnOfExternalRows } from './fairness'
import { computeMeans, type MetricTable, tabulateMetric } from './metric-table'
import { getScheme, getStatus, listRuns, type Row } from './row'
import { listRunWarnings } from './run-notes'
import { type SwitchWarning, warnOfSwitches } from './switch-warning'

/** A lead that would be printed as 0.0% is a tie. */
const LEAST_LEAD = 0.0005

/** Who wins by one metric, and by how much. */
export interface Finding {
  readonly metric: MetricName
  /** Several, if they tie. */
  readonly winners: readonly string[]
  /** The next best, and the winners' distance from it as a share of its value. `null` if all tie. */
  readonly runnerUp: string | null
  readonly lead: number | null
  /** The cases whose geometric mean this is. */
  readonly cases: number
  readonly text: string
}

export interface Answer {
  /** The first is by the comparison's objective. */
  readonly findings: readonly Finding[]
  /** What qualifies them, besides the switches. */
  readonly warnings: readonly string[]
  readonly switches: SwitchWarning | undefined
}

/** The metrics to name a winner by: what was searched or tuned for, the usual ones, and one that rows from elsewhere have. */
function chooseMetrics(rows: readonly Row[]): string[] {
  const runs = listRuns(rows)
  const objectives = runs.flatMap((run) => {
    const { search, tuned } = run.settings.scheme
    const objective = (search ?? tuned)?.objective
    return objective && !isOfRequests(run) ? pickObjectiveMetric(objective, true) : []
  })
  const usual = runs.some(isOfRequests)
    ? [chooseDefaultMetric(rows), 'dramEnergyPj']
    : ['edpPjUs', 'latencyUs', 'energyPj', 'dramBytes']
  return [
    ...objectives,
    ...usual,
    ...(runs.length < rows.length ? [chooseDefaultMetric(rows)] : []),
  ]
}

/** A label as it stands inside a sentence, such as "latency" or "DRAM cycles". */
function uncapitalise(label: string): string {
  return /^.[A-Z]/.test(label) ? label : label.replace(/^./, (first) => first.toLowerCase())
}

function findWinner(table: MetricTable): Finding | undefined {
  const { metric, series } = table
  const { whole, values: means } = computeMeans(table)
  const sign = metric.better === 'higher' ? -1 : 1
  const ranked = series
    .flatMap((one, index) => (means[index] === null ? [] : { ...one, mean: means[index]! }))
    .sort((a, b) => sign * (a.mean - b.mean))
  if (ranked.length < 2 || metric.better === null) return undefined

  const first = ranked[0]!
  const distance = (from: number, to: number): number => (from === to ? 0 : Math.abs(from / to - 1))
  const winners = ranked.filter(({ mean }) => distance(first.mean, mean) < LEAST_LEAD)
  const next = ranked[winners.length]
  const lead = next && next.mean > 0 ? distance(first.mean, next.mean) : null
  const names = winners.map(({ name }) => name)

  const least = metric.unit === 'count' ? 'fewest' : 'lowest'
  const what = `${metric.better === 'higher' ? 'highest' : least} ${uncapitalise(table.label)}`
  // Values that tie may still differ in their printed digits.
  const printed = winners.map(({ mean }) => formatValue(mean, metric.unit))
  const value = [...new Set([printed[0], printed.at(-1)])].join(' to ')
  const gap =
    lead === null ? 'ahead of' : `${(100 * lead).toFixed(1)}% ${sign > 0 ? 'under' : 'over'}`
  const verb = names.length > 1 ? 'share' : 'has'
  const verdict = next
    ? `${listNames(names)} ${verb} the ${what}: ${value}, ${gap} ${next.name}`
    : `${listNames(names)} tie in ${uncapitalise(table.label)}, at ${value}`
  const lost = whole.filter((each) => {
    const own = table.value(each, first.value)!
    return ranked.some((one) => {
      const other = table.value(each, one.value)!
      return sign * (other - own) < 0 && distance(other, own) >= LEAST_LEAD
    })
  }).length
  const beaten = lost > 0 ? `; ${first.name} is beaten in ${lost} of them` : ''
  const scope = whole.length > 1 ? ` (geometric mean of ${whole.length} cases${beaten})` : ''
  return {
    metric: metric.name,
    winners: names,
    runnerUp: next?.name ?? null,
    lead,
    cases: whole.length,
    text: `${verdict}${scope}.`,
  }
}

/** Series and cases that a finding could not take in. */
function findGaps(table: MetricTable): string[] {
  const { series, cases, value } = table
  const without = series.filter((one) => cases.every((each) => value(each, one.value) === null))
  const whole = computeMeans(table).whole.length
  return [
    without.length > 0 && `there is no value for ${listNames(without.map(({ name }) => name))}`,
    whole === 0 && 'no case has every series, so there is no winner',
    whole > 0 &&
      whole < cases.length &&
      `the mean takes only the ${whole} of ${cases.length} cases that every series has`,
  ].filter((gap) => gap !== false)
}

function warnOfGaps(tables: readonly MetricTable[]): string[] {
  const gaps = tables.flatMap((table) => findGaps(table).map((gap) => ({ table, gap })))
  return [...groupBy(gaps, ({ gap }) => gap)].map(([gap, members]) => {
    const metrics = members.map(({ table }) => uncapitalise(table.label))
    return `In ${members.length === tables.length ? 'each metric' : listNames(metrics)}, ${gap}.`
  })
}

/** A mean over tuned and untuned runs, or over two objectives, is of no one scheme. */
function warnOfMixedSchemes({ by, keys }: Arrangement): string[] {
  const mixed = by.values.length > 1 ? keys.filter(({ path }) => isSchemeSetting(path)) : []
  return mixed.map((facet) => {
    const names = facet.values
      .map((value) => nameFacetValue(facet, value))
      .filter((name) => name !== 'n/a')
    return `These means mix runs that differ in ${uncapitalise(facet.label)} (${listNames(names)}). Each setting may have another winner.`
  })
}

function warnOfUnfinished(rows: readonly Row[]): string[] {
  const unfinished = rows.filter(({ metrics }) => !metrics)
  return [...groupBy(unfinished, getStatus)].map(([status, some]) => {
    const schemes = listNames([...new Set(some.map(getScheme))])
    return `${some.length} of the ${rows.length} runs, of ${schemes}, ${some.length > 1 ? 'have' : 'has'} no result (${status}), and ${some.length > 1 ? 'are' : 'is'} left out.`
  })
}

/** Who wins among the series, by how much, and what qualifies that. `all` are the rows that were asked for, finished or not. */
export function findAnswer(arrangement: Arrangement, all: readonly Row[], alsoBy?: string): Answer {
  const { rows, by, cases } = arrangement
  const known = metricsIn(rows).map(({ name }): string => name)
  const tables = [...new Set([...chooseMetrics(rows), alsoBy ?? ''])]
    .filter((name) => known.includes(name) && by.values.length > 1)
    .map((name) => tabulateMetric(arrangement, name))
  const labelled = listLabelled(arrangement).map(({ path }) => path)
  const unlike = findHiddenSettings(rows, labelled).filter(({ path }) =>
    cases.some((each) => !isDeterminedBy([...each.rows.values()], path, [])),
  )
  return {
    findings: tables.flatMap((table) => findWinner(table) ?? []),
    warnings: [
      ...unlike.map(({ warning }) => warning),
      ...warnOfGaps(tables),
      ...warnOfMixedSchemes(arrangement),
      ...warnOfUnfinished(all),
      ...warnOfExternalRows(rows),
      ...listRunWarnings(listRuns(rows)),
    ],
    switches: warnOfSwitches(arrangement),
  }
}
