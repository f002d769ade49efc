import type { RunSettings } from '../sim/experiment/expand'
import { givenPlans } from '../sim/plan/planners/given'
import type { Run } from './records'

/** The settings that repeat a finished run without any search. */
export function settledOf({ settings, search, layers }: Run): RunSettings {
  if (!search) return settings
  const { layout, mapping } = search
  const planner = layers.length > 0 ? givenPlans(layers) : { name: 'romanet' }
  return { ...settings, scheme: { planner, layout, mapping, doubleBuffer: false } }
}
