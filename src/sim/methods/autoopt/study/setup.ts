import { type Accelerator, resolveAccelerator } from '../../../chip/accelerator'
import { type Found, searchBatch, searchNetwork } from '../planner/network'
import { FULL_SEARCH, type Rules } from '../planner/rules'
import { NETWORKS } from '../../../workload/bundled'
import { doesMacs, type Network } from '../../../workload/network'

const ACCELERATOR = resolveAccelerator({ preset: 'autoopt' })

/** The bandwidths and the largest batch, of which the paper gives neither. The first bandwidth is its 256-bit bus at the array's clock, and the second that of DDR4-2400. */
export const BYTES_PER_CYCLE = [32, 19.2, 8] as const
export const LARGEST_BATCH = 16

const NAMES = ['alexnet', 'vgg16', 'resnet50', 'yolov2', 'yolov3', 'squeezenet'] as const

/** The paper's networks, without groups, as the weights that it gives for AlexNet imply. */
export function loadStudyNetworks(): Network[] {
  return NAMES.map((name) => {
    const network = NETWORKS.get(name).load()
    const layers = network.layers.map((layer) =>
      doesMacs(layer) ? { ...layer, groups: 1 } : layer,
    )
    return { ...network, layers }
  })
}

export interface Trial {
  readonly rules?: Partial<Rules>
  readonly bytesPerCycle?: number
  readonly accelerator?: Accelerator
  /** If left out, the batch is searched. */
  readonly batch?: number
}

export function searchWith(
  network: Network,
  { rules, bytesPerCycle = BYTES_PER_CYCLE[0], accelerator = ACCELERATOR, batch }: Trial = {},
): Found {
  const given = [8 * bytesPerCycle, { ...FULL_SEARCH, ...rules }] as const
  return batch === undefined
    ? searchBatch(network, accelerator, ...given, LARGEST_BATCH)
    : searchNetwork(network, { ...accelerator, batch }, ...given)
}

/** A network, and its full search at each bandwidth. */
export interface Optimised {
  readonly network: Network
  readonly best: readonly Found[]
}

export function optimiseNetwork(network: Network): Optimised {
  return {
    network,
    best: BYTES_PER_CYCLE.map((bytesPerCycle) => searchWith(network, { bytesPerCycle })),
  }
}
