import { groupBy } from '../../sim/base/group-by'
import { grouped } from '../../sim/base/math'
import { isActive } from '../records/records'
import { listRunsByMark } from '../figure/figure'
import { listNames } from '../text/words'
import { describeFacet } from './arrange'
import type { Absence, Drawing } from './charts/drawing'
import { describeRowCase, metricReader } from './comparison'
import { filterRows } from './draw'
import { findHiddenSettings, type HiddenSetting, warnOfExternalRows } from './fairness'
import type { Plot } from './plot'
import { getScheme, getStatus, listRuns, type Row } from './row'
import { listRunWarnings } from './run-notes'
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
  /** The warnings of the chart itself, and of the runs in it. */
  readonly others: readonly string[]
  /** The warning that the schemes differ in fusion, residency or double buffers. */
  readonly switches: string | undefined
}

/** Returns a function that says why the drawing does not have a row. */
function explainAbsences(
  rows: readonly Row[],
  plot: Plot,
  { table, explainAbsence }: Drawing,
): (row: Row) => Absence {
  const { metric, by, baseline } = table
  const passed = new Set(filterRows(rows, plot).map(({ id }) => id))
  const arranged = new Map(table.rows.map((row) => [row.id, row]))
  const read = metricReader(metric, [])
  const divided = new Set(
    table.cases
      .filter((each) => table.divisor(each) !== null)
      .flatMap((each) => [...each.rows.values()].map(({ id }) => id)),
  )
  return (row) => {
    const status = getStatus(row)
    const placed = arranged.get(row.id)
    if (isActive(status)) return { reason: 'they are still under way', chosen: false }
    if (!row.metrics) return { reason: `they have no result (${status})`, chosen: false }
    if (!passed.has(row.id)) return { reason: 'the filter takes them out', chosen: true }
    if (!placed) return { reason: 'they repeat other runs in every setting', chosen: true }
    if (read(row) === null)
      return { reason: `they have no value for "${metric.label}"`, chosen: false }
    if (baseline !== undefined && !divided.has(row.id)) {
      const reason = `the baseline, ${describeFacet(by, baseline)}, has 0 or no value in their case`
      return { reason, chosen: false }
    }
    return explainAbsence?.(placed) ?? { reason: 'they have no mark', chosen: false }
  }
}

function listLeftOut(absent: readonly (Absence & { row: Row })[]): LeftOut[] {
  return [...groupBy(absent, ({ reason }) => reason)].map(([reason, members]) => {
    const names = members.map(
      ({ row }) => `run ${row.id} (${getScheme(row)}, ${describeRowCase(row)})`,
    )
    const count = `${grouped(members.length)} ${members.length === 1 ? 'run is' : 'runs are'}`
    const why = members.length === 1 ? toSingular(reason) : reason
    return {
      runs: members.map(({ row }) => row.id),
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

/** Finds what a drawing leaves out or hides. `rows` are all that the plot was given, finished or not. */
export function findCaveats(rows: readonly Row[], plot: Plot, drawing: Drawing): Caveats {
  const { figure, table, shown, averaged, warnings = [] } = drawing
  const drawn = new Set(listRunsByMark(figure).flat(2))
  const explain = explainAbsences(rows, plot, drawing)
  const absent = rows.filter(({ id }) => !drawn.has(id)).map((row) => ({ row, ...explain(row) }))
  // A baseline is behind the numbers even where it is not drawn.
  const cases = table.cases.flatMap((each) => {
    const members = [...each.rows]
    if (!members.some(([, { id }]) => drawn.has(id))) return []
    const behind = members.filter(([series, { id }]) => drawn.has(id) || series === table.baseline)
    return { ...each, rows: new Map(behind) }
  })
  const behind = [...new Set(cases.flatMap((each) => [...each.rows.values()]))]
  const isLost = plot.baseline !== undefined && table.baseline === undefined
  return {
    hidden: findHiddenSettings(behind, shown, averaged),
    leftOut: listLeftOut(absent),
    others: [
      ...(isLost ? ['The baseline is not among these runs, so the values are absolute.'] : []),
      ...warnings,
      ...warnOfExternalRows(behind),
      ...listRunWarnings(listRuns(behind)),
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
