import { InputError } from '../base/errors'
import { grouped, sum } from '../base/math'
import { DEVICES } from '../dram/device'
import { ReferenceStepper } from '../dram/stepper'
import { burstBytes, fieldWidths, MAX_RANKS, rankBytes } from '../dram/system'
import type { Placement } from '../layout/layout'
import { lowerBoundElements } from '../plan/bounds'
import { bitsMoved, countSteps, countTraffic } from '../plan/counter'
import type { Plan } from '../plan/plan'
import { type PlannedLayer, planNetwork } from '../plan/plan-network'
import type { LayerKind, Network } from '../workload/network'
import type { RunSettings } from './expand'
import { LayerRunner } from './layer-runner'
import type { Metrics } from './metrics'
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
  const { planner, buffering, layout } = stagesOf(scheme)
  const device = DEVICES.get(dram.device)
  const layers = planNetwork(network, accelerator, planner, buffering)
  const requests = layers.map(({ nest, plan }) => {
    const bytes = bitsMoved(countTraffic(nest, plan), accelerator.bits) / 8
    return Math.max(bytes / burstBytes(device), countSteps(nest, plan.tile))
  })
  if (sum(requests) > dram.maxRequests) {
    throw new InputError(
      `The run makes ${grouped(sum(requests))} DRAM requests or more, past the limit of ${grouped(dram.maxRequests)}. Enlarge the buffers, or raise dram.maxRequests.`,
    )
  }
  const placement = layout(layers, accelerator.bits, burstBytes(device))
  const ranksNeeded =
    2 ** Math.max(0, Math.ceil(Math.log2(placement.footprintBytes / rankBytes(device))))
  const ranks = dram.ranks ?? MAX_RANKS
  if (ranksNeeded > ranks) {
    throw new InputError(
      `The tensors take ${grouped(placement.footprintBytes)} bytes, and ${ranks} ranks of ${device.name} hold ${grouped(ranks * rankBytes(device))}. Choose a larger device or more ranks.`,
    )
  }
  return { layers, requests, placement, ranksNeeded }
}

/** The fewest ranks that hold the run's tensors. A comparison takes the most that any run needs. */
export function ranksNeeded(network: Network, settings: RunSettings): number {
  return prepare(network, settings).ranksNeeded
}

/** Network to plans to requests to DRAM to metrics. `onProgress` gets a fraction from 0 to 1. */
export function simulate(
  network: Network,
  settings: RunSettings,
  onProgress: (fraction: number) => void = () => {},
): RunResult {
  const { accelerator, dram, scheme } = settings
  const { layers, requests, placement, ranksNeeded } = prepare(network, settings)
  const system = { ...dram, device: DEVICES.get(dram.device), ranks: dram.ranks ?? ranksNeeded }
  const matrix = stagesOf(scheme).mapping(fieldWidths(system))
  const engine = new ReferenceStepper(system, matrix)
  const runner = new LayerRunner(engine, placement, accelerator, system.device.tCkNs)
  const bounds = lowerBoundElements(network, accelerator)

  const allRequests = sum(requests)
  let progress = 0
  const tallies = layers.map((planned, index) => {
    const perStep = requests[index]! / allRequests / countSteps(planned.nest, planned.plan.tile)
    const timing = runner.run(index, planned, () => onProgress(Math.min(1, (progress += perStep))))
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
