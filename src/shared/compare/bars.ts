import { InputError } from '../../sim/base/errors'
import { grouped, sum } from '../../sim/base/math'
import type { MetricName } from '../../sim/run/metrics'
import type { Traffic } from '../../sim/plan/counter'
import { metricReader } from './comparison'
import type { BarFigure } from '../figure/figure'
import { assignLooks } from '../figure/palette'
import { barsFor, withReferences } from '../figure/spec'
import type { Run } from '../api/records'
import { axisLabelOf, listLabelled } from './arrange'
import type { Drawing } from './drawing'
import { listNames } from './labels'
import type { Plot } from './plot'
import { idsOf, meansOf, type Reading } from './reading'

const MOST_BARS = 2000
const MOST_STACKS = 200
/** The characters that a turned label has room for in print. */
const ROOMY_LABEL = 34

function requireFew(count: number, most: number): void {
  if (count > most)
    throw new InputError(
      `That would be ${grouped(count)} bars; the limit is ${grouped(most)}. Show only some runs, or draw lines.`,
    )
}

/** A reference is drawn across a group, so it has a value only where all the group's runs agree on it. */
export function referencesOf(
  reading: Reading,
  values: (read: ReturnType<typeof metricReader>) => (number | null)[][],
): BarFigure['references'] {
  if (reading.baseline !== undefined) return []
  const runs = reading.entries.map(({ run }) => run)
  return withReferences(reading.metric)
    .slice(1)
    .map((metric) => ({
      name: metric.label,
      values: values(metricReader(metric, runs)).map((group) =>
        new Set(group).size === 1 ? group[0]! : null,
      ),
    }))
}

/** A chart shortens a label that has no room, which can take a setting out of it. */
function warnOfLongLabels({ keys, companions }: Reading, labels: readonly string[]): string[] {
  const named = [...keys, ...companions].map(({ label }) => label)
  if (named.length < 2 || labels.every(({ length }) => length <= ROOMY_LABEL)) return []
  return [
    `The labels give ${listNames(named, Infinity)}, and may be too long to be shown whole. Filter the runs, or rename the categories in the figure.`,
  ]
}

function warnOfMean(whole: number, all: number): string[] {
  if (whole === 0) return ['No case has a value for every series, so there is no geometric mean.']
  return whole < all
    ? [`The geometric mean takes only the ${whole} of ${all} cases that every series has.`]
    : []
}

export function groupedBars(reading: Reading, plot: Plot): Drawing<BarFigure> {
  const { cases, series, value } = reading
  requireFew(cases.length * series.length, MOST_BARS)
  const wanted = plot.mean && cases.length > 1 ? meansOf(reading) : undefined
  const means = wanted?.whole.length ? wanted : undefined
  const meanLabel =
    means && (means.whole.length === cases.length ? 'Geomean' : `Geomean of ${means.whole.length}`)
  const bars = series.map(({ name, id, color, hatch, value: one }, index) => ({
    name,
    id,
    color,
    hatch,
    values: [...cases.map((each) => value(each, one)), ...(means ? [means.values[index]!] : [])],
    runs: cases.map((each) => (value(each, one) === null ? [] : idsOf(each, one))),
  }))
  const figure = {
    ...barsFor(
      reading.unit,
      reading.label,
      [...cases.map(({ short }) => short), ...(meanLabel ? [meanLabel] : [])],
      bars,
    ),
    categoryIds: cases.map(({ shortId }) => shortId),
    xLabel: axisLabelOf(reading),
    references: referencesOf(reading, (read) => [
      ...cases.map(({ entries }) => [...entries.values()].map(({ run }) => read(run))),
      ...(means ? [[]] : []),
    ]),
  }
  const warnings = [
    ...(wanted ? warnOfMean(wanted.whole.length, cases.length) : []),
    ...warnOfLongLabels(reading, figure.categories),
  ]
  return { figure, reading, shown: listLabelled(reading).map(({ path }) => path), warnings }
}

type Part = (run: Run) => number | null

const ofMetric =
  (name: MetricName): Part =>
  (run) =>
    run.metrics![name] ?? null
const ofTraffic =
  (name: keyof Traffic, times = 1): Part =>
  ({ layers }) =>
    layers.length > 0 && layers.every(({ traffic }) => traffic)
      ? times * sum(layers.map(({ traffic }) => traffic![name]))
      : null

export const PARTS: Record<
  NonNullable<Plot['breakdown']>,
  { label: string; total: MetricName; parts: Record<string, Part> }
> = {
  energy: {
    label: 'Energy by place',
    total: 'energyPj',
    parts: {
      DRAM: ofMetric('dramEnergyPj'),
      SRAM: ofMetric('sramEnergyPj'),
      MAC: ofMetric('macEnergyPj'),
    },
  },
  dramEnergy: {
    label: 'DRAM energy by command',
    total: 'dramEnergyPj',
    parts: {
      Activation: ofMetric('activateEnergyPj'),
      Precharge: ofMetric('prechargeEnergyPj'),
      Read: ofMetric('readEnergyPj'),
      Write: ofMetric('writeEnergyPj'),
      Refresh: ofMetric('refreshEnergyPj'),
      Standby: ofMetric('standbyEnergyPj'),
    },
  },
  tensor: {
    label: 'Traffic by tensor',
    total: 'elementsMoved',
    parts: {
      Inputs: ofTraffic('inputReads'),
      Weights: ofTraffic('weightReads'),
      Outputs: ofTraffic('outputWrites'),
      // Each is written, and read back.
      'Partial sums': ofTraffic('partialSumSpills', 2),
    },
  },
}

/** One stack for each run. Whatever its parts leave of its total is shown too. */
export function stackedBars(reading: Reading, plot: Plot): Drawing<BarFigure> {
  const { cases, series, metric } = reading
  const { parts } = PARTS[plot.breakdown ?? 'energy']
  const join = (ofCase: string, ofSeries: string): string =>
    cases.length === 1 ? ofSeries : series.length === 1 ? ofCase : `${ofCase}: ${ofSeries}`
  const stacks = cases.flatMap((each) =>
    series.flatMap(({ name, id, value }) => {
      const run = each.entries.get(value)?.run
      const height = reading.value(each, value)
      if (!run || height === null) return []
      return {
        run,
        label: join(each.short, name),
        id: join(each.shortId, id),
        height,
        scale: height / (run.metrics![metric.name] || 1),
      }
    }),
  )
  requireFew(stacks.length, MOST_STACKS)
  const known = Object.entries(parts).map(([name, part]) => ({
    name,
    values: stacks.map(({ run, scale }) => scale * (part(run) ?? 0)),
  }))
  const rest = stacks.map(
    ({ height }, index) => height - sum(known.map(({ values }) => values[index]!)),
  )
  const all = rest.some((left, index) => Math.abs(left) > 1e-6 * stacks[index]!.height)
    ? [...known, { name: 'Other', values: rest }]
    : known
  const looks = assignLooks(all.map(({ name }) => name))
  const runs = stacks.map(({ run }) => [run.id])
  const bars = all.map((part) => ({ ...part, ...looks.get(part.name)!, runs }))
  const figure = {
    ...barsFor(
      reading.unit,
      reading.label,
      stacks.map(({ label }) => label),
      bars,
    ),
    categoryIds: stacks.map(({ id }) => id),
    xLabel: axisLabelOf(reading),
    stacked: true,
  }
  const warnings = warnOfLongLabels(reading, figure.categories)
  return { figure, reading, shown: listLabelled(reading).map(({ path }) => path), warnings }
}
