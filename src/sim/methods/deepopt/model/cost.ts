import type { Hardware } from './hardware'
import {
  countAccesses,
  computeArrayEnergyPj,
  countLayer,
  countLayerCycles,
  type FcEnergy,
  computeMemoryEnergyPj,
} from './layer'
import { type Order, ORDERS, chooseSchedule, SCHEDULES } from './schedules'
import type { Shape } from './shape'

/** Energy in joules, delay in cycles, and their products. */
export const OBJECTIVES = ['energy', 'delay', 'ed', 'e2d', 'ed2'] as const
export type Objective = (typeof OBJECTIVES)[number]

export const JOULES_PER_PJ = 1e-12

/** The cost of one layer under one order, for one image. It is infinite if the layer cannot run. */
export interface Cost {
  readonly order: Order
  readonly joules: number
  readonly memoryJoules: number
  readonly cycles: number
}

export function costOrder(
  shape: Shape,
  hardware: Hardware,
  order: Order,
  fcEnergy: FcEnergy,
): Cost {
  const counts = countLayer(shape, hardware, SCHEDULES[chooseSchedule(order, shape)])
  if (!counts) return { order, joules: Infinity, memoryJoules: Infinity, cycles: Infinity }
  const { bits, weightSram, inputSram, sumSram } = hardware
  const memory = computeMemoryEnergyPj(
    shape,
    countAccesses(counts, bits),
    weightSram.pjPerBit,
    inputSram.pjPerBit,
    sumSram.pjPerBit,
  )
  return {
    order,
    joules: (memory + computeArrayEnergyPj(shape, hardware.bits, fcEnergy)) * JOULES_PER_PJ,
    memoryJoules: memory * JOULES_PER_PJ,
    cycles: countLayerCycles(shape, counts),
  }
}

export function costAllOrders(shape: Shape, hardware: Hardware, fcEnergy: FcEnergy): Cost[] {
  return ORDERS.map((order) => costOrder(shape, hardware, order, fcEnergy))
}

export function scoreCost(
  { joules, cycles }: Pick<Cost, 'joules' | 'cycles'>,
  objective: Objective,
): number {
  const product = joules * cycles
  return {
    energy: joules,
    delay: cycles,
    ed: product,
    e2d: product * joules,
    ed2: product * cycles,
  }[objective]
}

/**
 * The best order for a layer: the paper's layer-specific optimal scheduling (LOS). Ties go to the
 * earlier order.
 */
export function findCheapestOrder(costs: readonly Cost[], objective: Objective): Cost {
  return costs.reduce((best, cost) =>
    scoreCost(cost, objective) < scoreCost(best, objective) ? cost : best,
  )
}
