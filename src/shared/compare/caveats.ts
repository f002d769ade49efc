import { groupBy } from '../../sim/base/group-by'
import { grouped } from '../../sim/base/math'
import { describeCase, metricReader } from './comparison'
import { runsBehind } from '../figure/figure'
import { isActive, type SourcedRun } from '../api/records'
import { listRunWarnings } from '../text/run-notes'
import { describeFacet } from './arrange'
import type { Absence, Drawing } from './drawing'
import { type Entry, valueOf } from './facets'
import { findHiddenSettings, type HiddenSetting } from './fairness'
import { listNames } from './labels'
import type { Plot } from './plot'
import { chosenBy } from './reading'
import { warnOfSwitches } from './switch-warning'

/** Runs that a chart does not draw, for one reason. */
export interface LeftOut {
  readonly runs: readonly string[]
  readonly text: string
  /** Whether that is what the user asked for, or loses nothing. */
  readonly chosen: boolean
}

/** All that a reader must be told beside a chart. */
export interface Caveats {
  readonly hidden: readonly HiddenSetting[]
  readonly leftOut: readonly LeftOut[]
  /** Of the chart itself, and of the runs in it. */
  readonly others: readonly string[]
  /** That the schemes differ in fusion, residency or double buffers. */
  readonly switches: string | undefined
}

/** Says for any run why the drawing would not have it. */
function explainAbsences(
  entries: readonly Entry[],
  plot: Plot,
  { reading, explainAbsence }: Drawing,
): (run: SourcedRun) => Absence {
  const { metric, by, baseline } = reading
  const passed = new Set(chosenBy(entries, plot).map(({ run }) => run.id))
  const arranged = new Map(reading.entries.map((entry) => [entry.run.id, entry]))
  const read = metricReader(metric, [])
  const divided = new Set(
    reading.cases
      .filter((each) => reading.divisor(each) !== null)
      .flatMap((each) => [...each.entries.values()].map(({ run }) => run.id)),
  )
  return (run) => {
    const entry = arranged.get(run.id)
    if (isActive(run.status)) return { reason: 'they are still under way', chosen: false }
    if (!run.metrics) return { reason: `they have no result (${run.status})`, chosen: false }
    if (!passed.has(run.id)) return { reason: 'the filter takes them out', chosen: true }
    if (!entry) return { reason: 'they repeat other runs in every setting', chosen: true }
    if (read(run) === null)
      return { reason: `they have no value for "${metric.label}"`, chosen: false }
    if (baseline !== undefined && !divided.has(run.id)) {
      const reason = `the baseline, ${describeFacet(by, baseline)}, has 0 or no value in their case`
      return { reason, chosen: false }
    }
    return (
      explainAbsence?.(valueOf(entry, by.path)) ?? { reason: 'they have no mark', chosen: false }
    )
  }
}

function listLeftOut(absent: readonly (Absence & { run: SourcedRun })[]): LeftOut[] {
  return [...groupBy(absent, ({ reason }) => reason)].map(([reason, members]) => {
    const names = members.map(({ run }) => `run ${run.id} (${run.scheme}, ${describeCase(run)})`)
    const count = `${grouped(members.length)} ${members.length === 1 ? 'run is' : 'runs are'}`
    const why = members.length === 1 ? toSingular(reason) : reason
    return {
      runs: members.map(({ run }) => run.id),
      text: `${count} left out, as ${why}: ${listNames(names, 4)}.`,
      chosen: members[0]!.chosen,
    }
  })
}

function toSingular(reason: string): string {
  return reason
    .replace(/^they are/, 'it is')
    .replace(/^they have/, 'it has')
    .replace(/^they repeat other runs/, 'it repeats another')
    .replace(/ them out$/, ' it out')
    .replace(/ their case$/, ' its case')
}

/** `runs` are all that the plot was given, and `entries` the finished ones. */
export function findCaveats(
  runs: readonly SourcedRun[],
  entries: readonly Entry[],
  plot: Plot,
  drawing: Drawing,
): Caveats {
  const { figure, reading, shown, averaged, warnings = [] } = drawing
  const drawn = new Set(runsBehind(figure).flat(2))
  const explain = explainAbsences(entries, plot, drawing)
  const absent = runs.filter(({ id }) => !drawn.has(id)).map((run) => ({ run, ...explain(run) }))
  // A baseline is behind the numbers even where it is not drawn.
  const cases = reading.cases.flatMap((each) => {
    const members = [...each.entries]
    if (!members.some(([, { run }]) => drawn.has(run.id))) return []
    const behind = members.filter(
      ([series, { run }]) => drawn.has(run.id) || series === reading.baseline,
    )
    return { ...each, entries: new Map(behind) }
  })
  const behind = [...new Set(cases.flatMap((each) => [...each.entries.values()]))]
  const isLost = plot.baseline !== undefined && reading.baseline === undefined
  return {
    hidden: findHiddenSettings(behind, shown, averaged),
    leftOut: listLeftOut(absent),
    others: [
      ...(isLost ? ['The baseline is not among these runs, so the values are absolute.'] : []),
      ...warnings,
      ...listRunWarnings(behind.map(({ run }) => run)),
    ],
    switches: warnOfSwitches({ cases })?.text,
  }
}

/** What the user chose to leave out, as sentences. */
export function listChoices({ leftOut }: Caveats): string[] {
  return leftOut.filter(({ chosen }) => chosen).map(({ text }) => text)
}

/** The caveats that call for attention, as sentences. */
export function listWarnings({ hidden, leftOut, others, switches }: Caveats): string[] {
  return [
    ...hidden.map(({ warning }) => warning),
    ...leftOut.filter(({ chosen }) => !chosen).map(({ text }) => text),
    ...others,
    ...(switches ? [switches] : []),
  ]
}
