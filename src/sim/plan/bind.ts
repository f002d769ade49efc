import { InputError } from '../base/errors'
import type { Accelerator } from '../chip/accelerator'
import type { Network } from '../workload/network'
import { perTensor } from '../workload/tensor'
import { MapFlow } from './map-flow'
import type { Nest, OnChip } from './nest'
import {
  type Fusions,
  type Nests,
  type Operation,
  listOperations,
  possibleFusions,
} from './operations'
import { type BufferUse, LOOPS, type Plan } from './plan'

/** A plan with all that the plans of the other layers mean for it. */
export interface BoundLayer<P = Plan> extends Operation {
  readonly nest: Nest
  readonly plan: P
}

/** What a plan says about other layers. */
interface Links extends Pick<Plan, 'fuses' | 'fusedInto' | 'keepsOutputUntil'> {
  readonly buffers: { readonly output: Pick<BufferUse, 'buffering'> }
}

/** What stands for the plan of a layer that another one does. */
export function absorbedPlan(nest: Nest, host: number, { array }: Accelerator): Plan {
  return {
    tile: nest.extents,
    order: LOOPS,
    halo: 'none',
    dataflow: array.dataflows[0]!,
    buffers: perTensor(() => ({ buffering: 'resident', roomBytes: 0 })),
    fusedInto: host,
  }
}

function refuse({ layers }: Network, index: number, fault: string): never {
  throw new InputError(`The plan of layer "${layers[index]!.name}" ${fault}`)
}

function readFusions(network: Network, plans: readonly Links[]): Fusions {
  const fusions = new Map<number, number>()
  let possible: Fusions | undefined
  plans.forEach(({ fuses, fusedInto }, index) => {
    if (fusedInto !== undefined && plans[fusedInto]?.fuses !== index)
      refuse(network, index, `is fused into layer ${fusedInto}, whose plan does not fuse it.`)
    if (fuses === undefined) return
    if ((possible ??= possibleFusions(network)).get(index) !== fuses)
      refuse(
        network,
        index,
        `cannot fuse layer ${fuses}: only a pooling or addition that alone reads its output, and needs no later one.`,
      )
    if (plans[fuses]!.fusedInto !== index)
      refuse(network, fuses, `must say that it is fused into layer ${index}.`)
    fusions.set(index, fuses)
  })
  return fusions
}

/** For each map that stays on chip, the last layer during which it does. */
function readLifetimes(
  network: Network,
  flow: MapFlow,
  plans: readonly Links[],
): Map<number, number> {
  const lifetimes = new Map<number, number>()
  plans.forEach(({ keepsOutputUntil: until, buffers, fusedInto }, index) => {
    if (fusedInto !== undefined) return
    if ((until !== undefined) !== (buffers.output.buffering === 'resident'))
      refuse(network, index, 'needs both a resident output and keepsOutputUntil, or neither.')
    if (until === undefined) return
    const map = flow.targetAt(index)
    if (network.isolated || !flow.listReaders(map).some((read) => read.index === until))
      refuse(network, index, `keeps its output until layer ${until}, which does not read it.`)
    lifetimes.set(map, until)
  })
  return lifetimes
}

/**
 * Gives each plan its nest. What moves is derived, never declared: a view is read on chip if all
 * its maps are there, and a map is stored unless all its readers find it so.
 */
export function bindPlans<P extends Links = Plan>(
  network: Network,
  plans: readonly P[],
  accelerator: Accelerator,
  nests?: Nests,
): BoundLayer<P>[] {
  const operations = listOperations(network, readFusions(network, plans))
  const flow = new MapFlow(operations, accelerator, nests)
  const lifetimes = readLifetimes(network, flow, plans)
  const heldAt = (map: number, index: number): boolean => (lifetimes.get(map) ?? -1) >= index
  const decideOutput = (map: number): OnChip['output'] => {
    if (!lifetimes.has(map)) return 'stored'
    const found = flow
      .listReaders(map)
      .every(({ index, maps }) => maps.every((each) => heldAt(each, index)))
    return found ? 'kept' : 'copied'
  }
  let held: number[] = []
  return operations.map((operation, index) => {
    const target = flow.targetAt(index)
    const nest = flow.nestAt(index, held, decideOutput(target))
    held = [...held, ...(operation.absorbed ? [] : [target])].filter((map) =>
      heldAt(map, index + 1),
    )
    return { ...operation, nest, plan: plans[index]! }
  })
}
