import { InputError } from '../../base/errors'
import { ceilPowerOfTwo, grouped, sum } from '../../base/math'
import type { Accelerator } from '../../chip/accelerator'
import { MappedDram, type RunDetail, type Taps } from '../../dram/mapped-dram'
import { addCounts } from '../../dram/stats'
import { burstBytes, fieldWidths, maxRanks, buildDramSystem } from '../../dram/system'
import type { Mapping } from '../../mapping/mapping'
import { countAddressBits } from '../../mapping/matrix'
import { countRequests, type RequestCounts } from '../../layout/count'
import { compulsoryElements, lowerBoundElements } from '../../plan/bounds'
import { countSteps } from '../../plan/counter'
import { buildNest } from '../../plan/nest'
import type { Network } from '../../workload/network'
import { layerMasks } from '../../workload/sparsity/describe'
import type { RunSettings } from '../../experiment/expand'
import { type LaidOut, layOut } from './lay-out'
import { LayerRunner } from './layer-runner'
import type { Metrics } from '../metrics'
import { nothingSkipped } from '../requests/simulate'
import { COUNTER_NOTE, dramNotes, mappingNotes, runNotes } from '../notes'
import { createStages } from '../../experiment/stages'
import {
  addTallies,
  computeMetrics,
  migrationMetrics,
  planMetrics,
  type PlanSums,
  planSums,
  type Tally,
  tallyLayer,
  trafficMetrics,
} from '../tally'

import type { Hooks, LayerResult, RunResult } from '../result'

/** The fewest ranks that hold the tensors. It throws if the DRAM may not have that many. */
function countRanks({ placement }: LaidOut, { dram, scheme }: RunSettings): number {
  const { mapping } = createStages(scheme)
  const system = buildDramSystem(dram)
  const rankBytes =
    (2 ** countAddressBits(mapping.matrix(fieldWidths(system))) * burstBytes(system)) / system.ranks
  const ranksNeeded = ceilPowerOfTwo(placement.footprintBytes / rankBytes)
  // A mapping without rank bits gains nothing from more ranks.
  const usesRanks = mapping
    .matrix(fieldWidths({ ...system, ranks: 2 * system.ranks }))
    .rank.every((bit) => bit.length > 0)
  const ranks = dram.ranks ?? (usesRanks ? maxRanks(system.device) : 1)
  if (ranksNeeded > ranks) {
    throw new InputError(
      `The tensors take ${grouped(placement.footprintBytes)} bytes, and ${ranks} ranks of ${system.device.name} hold ${grouped(ranks * rankBytes)} under this mapping. Choose a larger device, or more ranks or channels.`,
    )
  }
  return ranksNeeded
}

export function networkRanks(network: Network, settings: RunSettings): number {
  return countRanks(layOut(network, settings), settings)
}

/** Runs a network: plans its layers, places its tensors, and times their transfers on the DRAM. */
export function simulate(
  network: Network,
  settings: RunSettings,
  { onProgress, taps, recorder }: Hooks = {},
): RunResult {
  const { accelerator, dram, scheme } = settings
  if (dram.model === 'counter') return countOnly(network, settings, { onProgress })
  const laidOut = layOut(network, settings)
  const { layers, requests, placement } = laidOut
  const ranksNeeded = countRanks(laidOut, settings)
  const system = buildDramSystem({ ...dram, ranks: dram.ranks ?? ranksNeeded })
  const { mapping } = createStages(scheme)
  const { profile } = mapping
  if (profile?.of === 'skipped') nothingSkipped()
  const capacity = 2 ** countAddressBits(mapping.matrix(fieldWidths(system)))
  const layoutNotes = placement.spreadOver?.(capacity) ?? []
  const sums = sumPlanCosts(network, laidOut, accelerator)

  const allRequests = sum(requests) * (profile ? 2 : 1)
  let progress = 0
  const runUnder = (
    under: Mapping,
    watch?: Taps,
    record?: Hooks['recorder'],
  ): { tallies: Tally[]; detail: RunDetail } => {
    const mapped = new MappedDram(system, under, watch, { toggles: true })
    const runner = new LayerRunner(mapped, placement, accelerator)
    const tallies = layers.map((planned, index) => {
      const perStep = requests[index]! / allRequests / countSteps(planned.nest, planned.plan.tile)
      const timing = runner.run(
        index,
        planned,
        () => onProgress?.(Math.min(1, (progress += perStep))),
        record?.(index),
      )
      return tallyLayer(sums[index]!, timing, system)
    })
    return { tallies, detail: mapped.detail() }
  }
  const learned = profile?.learn(fieldWidths(system), runUnder(mapping).detail.toggles)
  const { tallies, detail } = runUnder(learned ?? mapping, taps?.(system), recorder)
  const metrics = (tally: Tally): Metrics => ({
    ...computeMetrics(tally, system),
    ...migrationMetrics(tally.dram, system, detail),
  })
  return {
    metrics: {
      ...metrics(tallies.reduce(addTallies)),
      toggleGain: learned?.gainOn(detail.toggles) ?? null,
    },
    layers: layerResults(laidOut, tallies.map(metrics)),
    detail,
    notes: [
      ...runNotes(network, settings, layers),
      ...layoutNotes,
      ...dramNotes(system, detail, mapping.borrowsNothing),
      ...mappingNotes(mapping, detail),
    ],
  }
}

/** The same plans and layout, with their bursts counted and not timed. */
function countOnly(network: Network, settings: RunSettings, { onProgress }: Hooks): RunResult {
  const { accelerator, dram } = settings
  const system = buildDramSystem(dram)
  const laidOut = layOut(network, settings)
  const { layers, placement } = laidOut
  const sums = sumPlanCosts(network, laidOut, accelerator)
  const counts = layers.map((planned, index) => {
    onProgress?.(index / layers.length)
    return countRequests(placement, index, planned)
  })
  const metrics = (plan: PlanSums, requests: RequestCounts): Metrics => ({
    ...trafficMetrics(requests, system),
    ...planMetrics(plan),
  })
  return {
    metrics: metrics(
      sums.reduce((a, b) => addCounts(a, b)),
      counts.reduce((a, b) => addCounts(a, b)),
    ),
    layers: layerResults(
      laidOut,
      sums.map((plan, index) => metrics(plan, counts[index]!)),
    ),
    notes: [...runNotes(network, settings, layers), COUNTER_NOTE],
  }
}

function sumPlanCosts(
  network: Network,
  { layers, traffic }: LaidOut,
  accelerator: Accelerator,
): PlanSums[] {
  const nests = layers.map(({ layer, nest, fused }) =>
    fused ? buildNest(layer, accelerator) : nest,
  )
  const bounds = lowerBoundElements(network, nests, accelerator)
  return layers.map((planned, index) =>
    planSums(
      planned,
      traffic[index]!,
      { compulsoryElements: compulsoryElements(nests[index]!), lowerBoundElements: bounds[index]! },
      accelerator,
    ),
  )
}

function layerResults(
  { layers, traffic, masks }: LaidOut,
  metrics: readonly Metrics[],
): LayerResult[] {
  return layers.map(({ layer, plan, notes }, index) => {
    const zeros = layerMasks(masks, layer)
    return {
      name: layer.name,
      kind: layer.kind,
      plan,
      metrics: metrics[index]!,
      notes,
      traffic: traffic[index]!,
      ...(Object.keys(zeros).length > 0 && { zeros }),
    }
  })
}
