import type { Conflict, FieldPath } from '../../shared/api/merge'
import { panelLetter } from '../../shared/api/saved'
import { PLOT_KINDS } from '../../shared/compare/plot'
import { isSame, listKeys } from '../../sim/base/same'
import { isRecord, readOwn } from '../../sim/base/schema'
import { METRICS } from '../../sim/run/metrics'

/** What the screens call the fields of labels, figures and charts. */
const NAMES = new Map(
  Object.entries({
    name: 'the name',
    notes: 'the notes',
    tags: 'the tags',
    state: 'the state',
    style: 'the style',
    columns: 'the width',
    plotInches: 'the plot height',
    across: 'the panels in a row',
    order: 'the order of the panels',
    caption: 'the caption',
    valueLabel: 'the label of the values',
    xLabel: 'the label of the x axis',
    yLabel: 'the label of the y axis',
    logarithmic: 'the scale of the values',
    logarithmicX: 'the scale of the x axis',
    legend: 'the legend',
    names: 'a label',
    seriesOrder: 'the order of the series',
    categoryOrder: 'the order of the categories',
    hidden: 'the hidden series',
    runs: 'the runs',
    kind: 'the kind of chart',
    metric: 'the metric',
    by: 'the series',
    where: 'the filter',
    baseline: 'the baseline',
    mean: 'the geometric mean',
    breakdown: 'the parts',
    x: 'the x axis',
    y: 'the y axis',
    series: 'the series shown',
    case: 'the case',
  }),
)

/** What the screens call the values of some fields. */
const VALUE_LABELS = new Map<unknown, ReadonlyMap<string, string>>([
  ['kind', new Map(Object.entries(PLOT_KINDS))],
  ['metric', new Map(METRICS.entries.map(({ name, label }) => [name, label]))],
])

/** For example, `the caption of panel (b)`. */
export function nameField(path: FieldPath): string {
  const field = path.map((key) => NAMES.get(String(key))).find(Boolean)
  const index = path.find((key) => typeof key === 'number')
  if (index === undefined) return field ?? 'the panels'
  const panel = `panel (${panelLetter(index)})`
  return field ? `${field} of ${panel}` : panel
}

/** The path of the first field in which two values differ. */
export function findChangedField(before: unknown, after: unknown): FieldPath {
  if (Array.isArray(before) && Array.isArray(after) && before.every(isRecord)) {
    const index = before.findIndex((item, at) => !isSame(item, after[at]))
    return index < 0 ? [] : [index, ...findChangedField(before[index], after[index])]
  }
  if (!isRecord(after)) return []
  const old = isRecord(before) ? before : undefined
  const key = listKeys(old, after).find((each) => !isSame(readOwn(old, each), readOwn(after, each)))
  return key === undefined ? [] : [key, ...findChangedField(readOwn(old, key), after[key])]
}

function describeValue(value: unknown, path: FieldPath): string {
  if (typeof path.at(-1) === 'number') return value ? 'edited' : 'removed'
  if (typeof value === 'boolean') return value ? 'on' : 'off'
  if (typeof value === 'number') return String(value)
  if (value === undefined || value === '') return 'none'
  if (typeof value !== 'string') return 'changed'
  return `“${VALUE_LABELS.get(path.at(-1))?.get(value) ?? value}”`
}

/** For example, `The caption of panel (a): “Energy” here, “Latency” elsewhere.` */
export function describeConflict({ path, mine, theirs }: Conflict): string {
  const field = nameField(path).replace(/^./, (first) => first.toUpperCase())
  return `${field}: ${describeValue(mine, path)} here, ${describeValue(theirs, path)} elsewhere.`
}
