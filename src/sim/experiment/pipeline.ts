import { InputError } from '../base/errors'
import { grouped, sum } from '../base/math'
import { DramEngine } from '../dram/engine'
import { burstBytes, fieldWidths, maxRanks, systemOf } from '../dram/system'
import { addressBitsOf } from '../mapping/mapping'
import type { Placement } from '../layout/layout'
import { lowerBoundElements } from '../plan/bounds'
import { bitsMoved, countSteps, countTraffic } from '../plan/counter'
import type { Plan } from '../plan/plan'
import { type PlannedLayer, planNetwork } from '../plan/plan-network'
import type { LayerKind, Network } from '../workload/network'
import type { RunSettings } from './expand'
import { LayerRunner } from './layer-runner'
import type { Metrics } from './metrics'
import { type Hooks, requireWithinLimit } from './requests-run'
import { runNotes } from './run-notes'
import { stagesOf } from './stages'
import { addTallies, metricsOf, tallyLayer } from './tally'

/** Stored results are reused only under the same number. Raise it when any result changes. */
export const MODEL_VERSION = 1

export interface LayerResult {
  readonly name: string
  readonly kind: LayerKind
  readonly plan: Plan
  readonly metrics: Metrics
  readonly notes: readonly string[]
}

export interface RunResult {
  readonly metrics: Metrics
  readonly layers: readonly LayerResult[]
  readonly notes: readonly string[]
}

interface Prepared {
  readonly layers: readonly PlannedLayer[]
  /** For each layer, a low estimate of its requests. */
  readonly requests: readonly number[]
  readonly placement: Placement
  readonly ranksNeeded: number
}

/** Plans a network and lays it out, refusing one that is past a limit. */
function prepare(network: Network, { accelerator, dram, scheme }: RunSettings): Prepared {
  const { planner, buffering, layout, mapping } = stagesOf(scheme)
  const system = systemOf(dram)
  const layers = planNetwork(network, accelerator, planner, buffering)
  const requests = layers.map(({ nest, plan }) => {
    const bytes = bitsMoved(countTraffic(nest, plan), accelerator.bits) / 8
    return Math.max(bytes / burstBytes(system), countSteps(nest, plan.tile))
  })
  requireWithinLimit(sum(requests), dram, 'Enlarge the buffers')
  const placement = layout(layers, accelerator.bits, burstBytes(system))
  const rankBytes =
    (2 ** addressBitsOf(mapping(fieldWidths(system))) * burstBytes(system)) / system.ranks
  const ranksNeeded = ranksFor(placement.footprintBytes, rankBytes)
  // A mapping without rank bits gains nothing from more ranks.
  const usesRanks = mapping(fieldWidths({ ...system, ranks: 2 * system.ranks })).rank.every(
    (bit) => bit.length > 0,
  )
  const ranks = dram.ranks ?? (usesRanks ? maxRanks(system.device) : 1)
  if (ranksNeeded > ranks) {
    throw new InputError(
      `The tensors take ${grouped(placement.footprintBytes)} bytes, and ${ranks} ranks of ${system.device.name} hold ${grouped(ranks * rankBytes)} under this mapping. Choose a larger device, or more ranks or channels.`,
    )
  }
  return { layers, requests, placement, ranksNeeded }
}

export function ranksFor(bytes: number, rankBytes: number): number {
  return 2 ** Math.max(0, Math.ceil(Math.log2(bytes / rankBytes)))
}

export function networkRanks(network: Network, settings: RunSettings): number {
  return prepare(network, settings).ranksNeeded
}

/** Network to plans to requests to DRAM to metrics. */
export function simulate(
  network: Network,
  settings: RunSettings,
  { onProgress, taps }: Hooks = {},
): RunResult {
  const { accelerator, dram, scheme } = settings
  const { layers, requests, placement, ranksNeeded } = prepare(network, settings)
  const system = systemOf({ ...dram, ranks: dram.ranks ?? ranksNeeded })
  const matrix = stagesOf(scheme).mapping(fieldWidths(system))
  const engine = new DramEngine(system, matrix, taps?.(system))
  const runner = new LayerRunner(engine, placement, accelerator, system.device.tCkNs)
  const bounds = lowerBoundElements(network, accelerator)

  const allRequests = sum(requests)
  let progress = 0
  const tallies = layers.map((planned, index) => {
    const perStep = requests[index]! / allRequests / countSteps(planned.nest, planned.plan.tile)
    const timing = runner.run(index, planned, () =>
      onProgress?.(Math.min(1, (progress += perStep))),
    )
    return tallyLayer(planned, timing, bounds[index]!, accelerator, system)
  })
  return {
    metrics: metricsOf(tallies.reduce(addTallies), system),
    layers: layers.map(({ layer: { name, kind }, plan, notes }, index) => {
      return { name, kind, plan, metrics: metricsOf(tallies[index]!, system), notes }
    }),
    notes: runNotes(network, settings, layers, system, matrix),
  }
}
