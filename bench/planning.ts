import { resolveAccelerator } from '../src/sim/chip/accelerator'
import { planNetwork } from '../src/sim/plan/planning/plan-network'
import { PLANNERS } from '../src/sim/methods'
import { NETWORKS } from '../src/sim/workload/bundled'

/** The CPU seconds in which a planner plans every layer of a network, validation included. */
export function planningSeconds(name, preset, planner, options) {
  const network = NETWORKS.get(name).load()
  const accelerator = resolveAccelerator({ preset })
  const start = process.cpuUsage()
  planNetwork(network, accelerator, PLANNERS.get(planner).create(options), 'single')
  const { user, system } = process.cpuUsage(start)
  return (user + system) / 1e6
}
