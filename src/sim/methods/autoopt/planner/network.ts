import { ceilDiv, sum } from '../../../base/math'
import type { Accelerator } from '../../../chip/accelerator'
import { MapFlow } from '../../../plan/map-flow'
import type { Nest } from '../../../plan/nest'
import { type Fusions, listOperations, Nests, possibleFusions } from '../../../plan/operations'
import { cheapestResidency, type Chosen } from '../../../plan/residency'
import { countWeights, type Network } from '../../../workload/network'
import { buildGeometry } from './geometry'
import { Homes } from './homes'
import { cheapestCut, type Choice, type Machine } from './layer'
import { Options, plainTask } from './options'
import { buildMachine, type Rules } from './rules'

export interface Found {
  readonly machine: Machine
  readonly fusions: Fusions
  readonly flow: MapFlow
  /** The choice for each operation, which is `null` where the method has no plan. */
  readonly chain: readonly Chosen<Choice | null>[]
  /** The sub-blocks of the resident weights, or 0. */
  readonly reserved: number
  readonly cycles: number
}

/** The sub-blocks that hold the weights of all the layers. */
function subBlocksOfWeights(flow: MapFlow, homes: Homes, { subBlockBytes }: Machine): number {
  const weightBits = flow.operations.map(({ layer }, index) => {
    if (countWeights(layer) === 0) return 0
    const { extents, bits } = flow.nests[index]!
    const perFilter = countWeights(layer) / extents.filters
    const filterTiles = ceilDiv(extents.filters, homes.geometries[index]?.tileFilters ?? 1)
    return perFilter * filterTiles * bits.weight
  })
  return ceilDiv(sum(weightBits) / 8, subBlockBytes)
}

/** Algorithm 2 over a network. Whether the weights stay on chip is one choice for all of it. */
export function searchNetwork(
  network: Network,
  accelerator: Accelerator,
  bitsPerCycle: number,
  rules: Rules,
  nests = new Nests(accelerator),
): Found {
  const machine = buildMachine(accelerator, bitsPerCycle, rules)
  const { layers, isolated } = network
  const fits = new Map<Nest, boolean>()
  const fusions = new Map(
    [...possibleFusions(network)].filter(([host, follower]) => {
      if (!rules.fuses.includes(layers[follower]!.kind)) return false
      const nest = nests.of({ layer: layers[host]!, fused: layers[follower]! })
      if (!fits.has(nest)) {
        const geometry = buildGeometry(nest, accelerator)
        fits.set(
          nest,
          !!geometry &&
            !!cheapestCut(plainTask(geometry, machine.subBlocks), {
              ...machine,
              fewestTiles: true,
            }),
        )
      }
      return fits.get(nest)
    }),
  )
  const flow = new MapFlow(listOperations(network, fusions), accelerator, nests)
  const homes = new Homes(flow, accelerator)
  const mostBytes =
    rules.residency && !isolated
      ? machine.subBlocks * machine.subBlockBytes * accelerator.array.rows
      : 0
  const ofWeights = subBlocksOfWeights(flow, homes, machine)
  const mayStay =
    rules.spaces.some(({ residentWeights }) => residentWeights) &&
    ofWeights > 0 &&
    ofWeights < machine.subBlocks
  return (mayStay ? [0, ofWeights] : [0])
    .flatMap((reserved) => {
      const options = new Options(flow, homes, machine, rules, reserved)
      const chain = cheapestResidency(flow, mostBytes, (situation) => options.in(situation))
      return chain
        ? {
            machine,
            fusions,
            flow,
            chain,
            reserved,
            cycles: sum(chain.map(({ option }) => option.cost)),
          }
        : []
    })
    .reduce((best, other) => (other.cycles < best.cycles ? other : best))
}

/** The layers with MACs for which the method has no plan. */
function countUnplanned({ chain }: Found): number {
  return chain.filter(({ option, situation }) => !option.value && situation.nest.weighted).length
}

export function perImage({ cycles, machine }: Found): number {
  return cycles / machine.accelerator.batch
}

/** Of the powers of two up to `most`, the batch with the fewest cycles for each image. */
export function searchBatch(
  network: Network,
  accelerator: Accelerator,
  bitsPerCycle: number,
  rules: Rules,
  most: number,
): Found {
  let best = searchNetwork(network, { ...accelerator, batch: 1 }, bitsPerCycle, rules)
  for (let batch = 2; batch <= Math.min(most, accelerator.array.rows); batch *= 2) {
    const found = searchNetwork(network, { ...accelerator, batch }, bitsPerCycle, rules)
    if (countUnplanned(found) <= countUnplanned(best) && perImage(found) < perImage(best))
      best = found
  }
  return best
}
