import { MappedDram } from '../src/sim/dram/mapped-dram'
import { burstBytes, buildDramSystem } from '../src/sim/dram/system'
import { expandRuns } from '../src/sim/experiment/expand'
import { parseSpec } from '../src/sim/experiment/spec'
import { createStages } from '../src/sim/experiment/stages'
import { RunCollector } from '../src/sim/layout/requests'
import { planNetwork } from '../src/sim/plan/planning/plan-network'
import { schedule } from '../src/sim/plan/schedule'
import { walk } from '../src/sim/plan/walker'
import { NETWORKS } from '../src/sim/workload/bundled'

const LEAST_REQUESTS = 20e6

/** Requests per CPU second of the engine alone, on the transfers of a network with its defaults. */
export function engineRate(name, scheme) {
  const network = NETWORKS.get(name).load()
  const [{ settings }] = expandRuns(parseSpec({ workloads: name, schemes: scheme }), () => network)
  const { planner, buffering, layout, mapping } = createStages(settings.scheme)
  const system = buildDramSystem(settings.dram)
  const layers = planNetwork(network, settings.accelerator, planner, buffering)
  const placement = layout(layers, settings.accelerator, burstBytes(system))
  const transfers = layers.map(({ nest, plan }, layer) =>
    [...schedule(walk(nest, plan), plan.buffers)].flatMap(({ transfer }) => {
      if (!transfer) return []
      const runs = new RunCollector()
      runs.begin(transfer.direction === 'write')
      placement.locate(layer, transfer, runs)
      runs.finish()
      return runs
    }),
  )

  const dram = new MappedDram(system, mapping)
  const { engine } = dram
  const start = process.cpuUsage()
  let requests = 0
  while (requests < LEAST_REQUESTS) {
    for (const layer of transfers) {
      for (const runs of layer) {
        dram.serve(runs)
        engine.mark()
        engine.takeMarks()
      }
      const { reads, writes } = engine.drain()
      requests = reads + writes
    }
  }
  const { user, system: kernel } = process.cpuUsage(start)
  return requests / ((user + kernel) / 1e6)
}
