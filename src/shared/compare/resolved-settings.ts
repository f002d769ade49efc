import type { RunSettings } from '../../sim/experiment/expand'
import { DEFAULT_PARTS, type SchemeSettings } from '../../sim/experiment/schemes'
import { withSwitches } from '../../sim/experiment/switches'
import { givenPlans } from '../../sim/methods/given/planner'
import type { Run } from '../records/records'

/** A run's scheme, with the switches that any tuning chose. */
export function schemeAsRun({
  settings,
  tuning,
}: Pick<Run, 'settings' | 'tuning'>): SchemeSettings {
  return tuning ? withSwitches(settings.scheme, tuning.chosen) : settings.scheme
}

/** The settings that repeat a finished run without any search. */
export function resolveRunSettings(run: Run): RunSettings {
  const { settings, search, layers } = run
  if (!search) return { ...settings, scheme: schemeAsRun(run) }
  const { layout, mapping } = search
  const planner = layers.length > 0 ? givenPlans(layers) : { name: DEFAULT_PARTS.planner }
  return { ...settings, scheme: { planner, layout, mapping, doubleBuffer: false } }
}
