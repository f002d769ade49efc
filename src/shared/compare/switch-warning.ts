import { groupBy } from '../../sim/base/group-by'
import {
  canBeTuned,
  type SchemeSettings,
  type Switch,
  SWITCHES,
} from '../../sim/experiment/schemes'
import { isLeftToPlanner, readSwitches, SWITCH_NAMES } from '../../sim/experiment/switches'
import type { Plan } from '../../sim/plan/plan'
import type { SourcedRun } from '../records/records'
import { readGivenPlans } from '../text/scheme'
import { listNames } from '../text/words'
import type { Arrangement } from './arrange'
import { isOfRequests } from './comparison'
import { listRuns } from './row'

type State = 'on' | 'off' | 'chosen'

export interface SwitchWarning {
  readonly text: string
  /** The ids of the experiments with a run that tuning would change. */
  readonly untuned: readonly string[]
}

const USED_BY: Record<Switch, (plan: Plan) => boolean> = {
  fusion: ({ fuses }) => fuses !== undefined,
  residency: ({ keepsOutputUntil }) => keepsOutputUntil !== undefined,
  doubleBuffer: ({ buffers }) => Object.values(buffers).some((each) => each.buffering !== 'single'),
}

/** How a scheme has a switch. Absent where given plans do not use it, as they may have had the choice. */
function readState(scheme: SchemeSettings, name: Switch): State | undefined {
  const plans = readGivenPlans(scheme.planner)
  if (plans) return plans.some(USED_BY[name]) ? 'chosen' : undefined
  if (isLeftToPlanner(scheme, name) || scheme.tuned?.switches.includes(name)) return 'chosen'
  return readSwitches(scheme)[name] ? 'on' : 'off'
}

function describeStates(scheme: SchemeSettings, differing: readonly Switch[]): string {
  const byState = groupBy(differing, (name) => readState(scheme, name))
  return [...byState]
    .flatMap(([state, names]) => {
      const list = listNames(names.map((name) => SWITCH_NAMES[name]))
      return state ? `${list} ${state === 'chosen' ? 'where they help' : state}` : []
    })
    .join(', ')
}

/** Whether tuning its experiment would change a run. In a tuned experiment, an untuned scheme has opted out. */
function couldBeTuned({ settings: { scheme }, experiment }: SourcedRun): boolean {
  return canBeTuned(scheme) && !scheme.tuned && !experiment.tuned
}

function countStates(runs: readonly SourcedRun[], name: Switch): number {
  return new Set(runs.flatMap(({ settings }) => readState(settings.scheme, name) ?? [])).size
}

/** The groups of runs whose schemes differ in a switch: each case, and all the runs where each scheme keeps to one setting. */
function findUnlike(cases: Arrangement['cases']): { runs: SourcedRun[]; differing: Switch[] }[] {
  const groups = cases.map(({ rows }) =>
    listRuns([...rows.values()]).filter((run) => !isOfRequests(run)),
  )
  const all = groups.flat()
  const schemes = [...groupBy(all, ({ scheme }) => scheme).values()]
  const fixed = SWITCHES.filter((name) => schemes.every((runs) => countStates(runs, name) <= 1))
  const compare = (runs: SourcedRun[], names: readonly Switch[]): ReturnType<typeof findUnlike> => {
    const differing = names.filter((name) => countStates(runs, name) > 1)
    const hasRivals = runs.some(({ scheme }) => scheme !== runs[0]!.scheme)
    return differing.length > 0 && hasRivals ? [{ runs, differing }] : []
  }
  return [...compare(all, fixed), ...groups.flatMap((runs) => compare(runs, SWITCHES))]
}

/** Says so if schemes that are held against each other differ in what any planner can use. */
export function warnOfSwitches({ cases }: Pick<Arrangement, 'cases'>): SwitchWarning | undefined {
  const unlike = findUnlike(cases)
  if (unlike.length === 0) return undefined
  const { runs, differing } = unlike.reduce((most, each) =>
    each.differing.length > most.differing.length ? each : most,
  )
  const kinds = [...groupBy(runs, ({ settings }) => describeStates(settings.scheme, differing))]
    .filter(([states]) => states)
    .map(([states, alike]) => {
      const schemes = [...new Set(alike.map(({ scheme }) => scheme))]
      return `${listNames(schemes)} ${schemes.length > 1 ? 'have' : 'has'} ${states}`
    })
  const untuned = unlike.flatMap((each) => each.runs.filter(couldBeTuned))
  return {
    text: `The schemes differ in switches that any planner can use, so a lead may not be the method's own: ${kinds.join('; ')}.`,
    untuned: [...new Set(untuned.map(({ experiment }) => experiment.id))],
  }
}
