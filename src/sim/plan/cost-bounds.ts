import { sum } from '../base/math'
import type { Accelerator } from '../chip/accelerator'
import { fillCycles } from '../chip/array'
import { sramPjPerBit } from '../chip/energy'
import type { DramCosts } from '../chip/link'
import { type Network, countWeights } from '../workload/network'
import { lowerBoundElements } from './bounds'
import { chipEnergyPj, countCompute } from './compute'
import { type Nest, countBlockOutputs, countBlockWeights } from './nest'
import { type Fusions, Nests, possibleFusions } from './operations'
import type { Tile } from './plan'

/** What no plan of a layer goes below. */
export interface LayerBound {
  readonly elements: number
  readonly bytes: number
  /** The bytes that are left with an SRAM of any size. */
  readonly unavoidableBytes: number
  readonly cycles: number
  readonly energyPj: number
}

const NO_TRAFFIC = { inputReads: 0, weightReads: 0, outputWrites: 0, partialSumSpills: 0 }

/**
 * The array's cycles, and the energy on chip before any transfer. Cutting a step never saves a fold
 * or an access, so a tile bounds all that cut it further. Outputs may pass the SRAM by.
 */
export function leastCompute(
  nest: Nest,
  accelerator: Accelerator,
  tile: Tile = nest.extents,
): { cycles: number; energyPj: number } {
  if (!nest.weighted) return { cycles: 0, energyPj: 0 }
  const bypassed = countBlockOutputs(nest.extents) * nest.bits.output * sramPjPerBit(accelerator)
  const costs = accelerator.array.dataflows.map((dataflow) => {
    const compute = countCompute(nest, tile, dataflow, accelerator)
    const { sram, mac } = chipEnergyPj(nest, NO_TRAFFIC, compute, accelerator)
    return {
      cycles: compute.cycles + fillCycles(accelerator.array),
      energyPj: sram + mac - bypassed,
    }
  })
  return {
    cycles: Math.min(...costs.map(({ cycles }) => cycles)),
    energyPj: Math.min(...costs.map(({ energyPj }) => energyPj)),
  }
}

/**
 * The least time in which one layer moves so many bytes. A layer ends once its last write has been
 * issued, so the last burst on each bus may lie outside its time.
 */
function leastBusCycles(bytes: number, { peakBytesPerCycle, burstCycles }: DramCosts): number {
  return Math.max(0, bytes / peakBytesPerCycle - burstCycles)
}

/**
 * A bound for each layer. Their sum is the same for any `fused`, which only says whether a layer that
 * can be fused keeps its share or hands it over. With `dense` false, no traffic is counted.
 */
export function computeCostBounds(
  network: Network,
  accelerator: Accelerator,
  costs: DramCosts,
  { dense = true, fused = new Map() }: { dense?: boolean; fused?: Fusions } = {},
): LayerBound[] {
  const { layers } = network
  const nests = new Nests(accelerator)
  const plain = layers.map((layer) => nests.of({ layer }))
  const endless = { ...accelerator, buffers: { ...accelerator.buffers, inputKiB: 2 ** 50 } }
  const [shares, unavoidable] = [accelerator, endless].map((chip) =>
    lowerBoundElements(network, plain, chip),
  ) as [number[], number[]]
  const trafficOf = (
    index: number,
    all: readonly number[],
  ): { elements: number; bytes: number; energyPj: number } => {
    if (!dense) return { elements: 0, bytes: 0, energyPj: 0 }
    const layer = layers[index]!
    const nest = plain[index]!
    const { bits } = nest
    const mapBytes = Math.min(bits.input, bits.weight, bits.output) / 8
    // No plan keeps weights from one layer to the next, so tied ones are loaded again.
    const weights = layer.multiplier === undefined ? countBlockWeights(nest, nest.extents) : 0
    const maps = all[index]! - countWeights(layer)
    const weightBytes = (weights * bits.weight) / 8
    const energyPj =
      weightBytes * (costs.readPjPerByte + 8 * sramPjPerBit(accelerator)) +
      maps * mapBytes * Math.min(costs.readPjPerByte, costs.writePjPerByte)
    return { elements: weights + maps, bytes: weightBytes + maps * mapBytes, energyPj }
  }
  /** Of some layers that run as one, of which the first does the MACs. */
  const together = (
    indices: readonly number[],
    compute: ReturnType<typeof leastCompute>,
  ): LayerBound => {
    const total = (key: keyof ReturnType<typeof trafficOf>, all = shares): number =>
      sum(indices.map((index) => trafficOf(index, all)[key]))
    const moving = indices.map((index) => leastBusCycles(trafficOf(index, shares).bytes, costs))
    const cycles = Math.max(compute.cycles, sum(moving))
    return {
      elements: total('elements'),
      bytes: total('bytes'),
      unavoidableBytes: total('bytes', unavoidable),
      cycles,
      energyPj: compute.energyPj + total('energyPj') + cycles * costs.leastStandbyPjPerCycle,
    }
  }

  const bounds = plain.map((nest, index) => together([index], leastCompute(nest, accelerator)))
  for (const [host, follower] of possibleFusions(network)) {
    // A pooling that skips outputs spares its host some.
    const ways = [plain[host]!, nests.of({ layer: layers[host]!, fused: layers[follower]! })].map(
      (nest) => leastCompute(nest, accelerator),
    )
    const compute = {
      cycles: Math.min(...ways.map((way) => way.cycles)),
      energyPj: Math.min(...ways.map((way) => way.energyPj)),
    }
    const both = together([host, follower], compute)
    const own = fused.has(host) ? both : together([host], compute)
    const rest = Object.entries(both).map(([key, value]: [string, number]) => [
      key,
      value - own[key as keyof LayerBound],
    ])
    bounds[host] = own
    bounds[follower] = Object.fromEntries(rest) as LayerBound
  }
  return bounds
}
