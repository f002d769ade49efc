import { InputError } from '../base/errors'
import { buildDramSystem, type DramSettings } from '../dram/system'
import type { Objective } from '../methods/best/goal'
import type { SchemeSettings } from './schemes'

function requireMeasurable(objective: Objective, dram: DramSettings, who: string): void {
  const { device } = buildDramSystem(dram)
  if (dram.model === 'counter' && objective !== 'traffic') {
    throw new InputError(
      `With dram.model: counter nothing is timed, so ${who} cannot minimise ${objective}. Choose the objective traffic.`,
    )
  }
  if (device.supplies.length === 0 && (objective === 'edp' || objective === 'energy')) {
    throw new InputError(
      `${device.name} has no published currents, so ${who} cannot minimise ${objective}. Choose the objective latency.`,
    )
  }
}

/** Energy-delay, or the nearest to it that this DRAM gives a value for. */
function usualObjective(dram: DramSettings): Objective {
  if (dram.model === 'counter') return 'traffic'
  return buildDramSystem(dram).device.supplies.length === 0 ? 'latency' : 'edp'
}

/** Fills in the usual objective of a search or of tuning, and refuses one that the DRAM gives no value for. */
export function withObjective<Settings extends { scheme: SchemeSettings; dram: DramSettings }>(
  isNetwork: boolean,
  settings: Settings,
): Settings {
  const { dram } = settings
  const { search, tuned, ...rest } = settings.scheme
  let scheme: SchemeSettings = rest
  if (search) {
    const { objective = isNetwork ? 'edp' : 'latency', effort } = search
    requireMeasurable(objective, dram, 'best')
    scheme = { ...scheme, search: { objective, effort } }
  }
  // The switches do nothing to a trace.
  if (tuned && isNetwork) {
    const { objective = usualObjective(dram), switches } = tuned
    requireMeasurable(objective, dram, 'a tuned scheme')
    scheme = { ...scheme, tuned: { objective, switches } }
  }
  return { ...settings, scheme }
}
