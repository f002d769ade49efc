import { CITATIONS } from '../../citations'
import { grouped } from '../../../base/math'
import { definePlannerPart } from '../../planner-part'
import { choice, fields } from '../../../base/schema'
import { countCompute } from '../../../plan/compute'
import { bitsMoved, countTraffic } from '../../../plan/counter'
import type { Plan } from '../../../plan/plan'
import { sharesWeights } from '../../../plan/planning/batch'
import type { Problem } from '../../../plan/planning/problem'
import { commonPlan, listBatchPlans, STEPS } from './common-plan'
import { costOrder, OBJECTIVES, scoreCost } from '../model/cost'
import { type Hardware, describeSram } from '../model/hardware'
import { type Order, ORDERS, chooseSchedule } from '../model/schedules'
import { type Shape, buildShape } from '../model/shape'
import { Tile } from '../model/tile'

const BATCH_NOTE =
  'DeepOpt batches only FC layers. Here the images of other layers share their weights too, where that moves fewer bits.'

export function buildHardware({ accelerator, nest, limits, link }: Problem): Hardware {
  const { array } = accelerator
  return {
    rows: array.rows,
    columns: array.columns,
    bits: nest.bits,
    weightSram: describeSram(limits.weight / 1024),
    inputSram: describeSram(limits.input / 1024),
    sumSram: describeSram(limits.output / 1024),
    link,
  }
}

/** Why no order runs a layer, from what its smallest tile needs. */
function obstacle({ limits }: Problem, shape: Shape, hardware: Hardware): string {
  if (shape.kernelColumns > hardware.rows)
    return `a kernel row of ${shape.kernelColumns} taps needs as many rows of the array, which has ${hardware.rows}`
  const { columns, rows, filters } = shape
  const tile = new Tile(shape, hardware, columns, rows, filters)
  const needed = {
    weight: tile.blockBits,
    output: tile.unitFilters * hardware.bits.partialSum,
    input: tile.firstRowBits,
  }
  const tensor = (['weight', 'output', 'input'] as const).find(
    (name) => needed[name] > 8 * limits[name],
  )
  return tensor
    ? `the ${tensor} buffer needs ${grouped(Math.ceil(needed[tensor] / 8))} bytes and has ${grouped(Math.floor(limits[tensor]))} available`
    : 'no order that the array can run has a finite cost'
}

/**
 * DeepOpt's model ranks the orders for one image, and so cannot see what a batch shares. Of the plans
 * that keep the array as busy as the first, which is its choice, this takes the one with the fewest bits.
 */
function chooseForBatch({ nest, accelerator }: Problem, plans: readonly Plan[]): Plan {
  const rated = plans.map((plan) => ({
    plan,
    cycles: countCompute(nest, plan.tile, plan.dataflow, accelerator).cycles,
    bits: bitsMoved(countTraffic(nest, plan), nest.bits),
  }))
  return rated
    .filter(({ cycles }) => cycles <= rated[0]!.cycles)
    .reduce((best, other) => (other.bits < best.bits ? other : best)).plan
}

/** Ranks the loop orders by DeepOpt's own cost model, and takes the first that has a plan. */
function planLayer(
  problem: Problem,
  orders: readonly Order[],
  metric: (typeof OBJECTIVES)[number],
): Plan | null {
  const shape = buildShape(problem.nest)
  const hardware = buildHardware(problem)
  const { dataflows } = problem.accelerator.array
  const ranked = orders
    .filter((order) => dataflows.includes(STEPS[chooseSchedule(order, shape)].dataflow))
    .map((order) => ({
      order,
      value: scoreCost(costOrder(shape, hardware, order, 'corrected'), metric),
    }))
    .filter(({ value }) => value < Infinity)
    .sort((a, b) => a.value - b.value)
  const batched = sharesWeights(problem.nest) && !shape.fullyConnected
  const plans: Plan[] = []
  for (const { order } of ranked) {
    const name = chooseSchedule(order, shape)
    const plan = commonPlan(problem, shape, hardware, name)
    if (!plan) continue
    if (!batched) return { ...plan, label: order }
    const shared = listBatchPlans(problem, name, plan)
    plans.push(...[plan, ...shared].map((each) => ({ ...each, label: order })))
  }
  if (plans.length > 0) return chooseForBatch(problem, plans)
  return problem.decline(obstacle(problem, shape, hardware))
}

export const deepopt = definePlannerPart({
  name: 'deepopt',
  description: 'Takes the best of five loop orders for each layer. Inputs and weights stream.',
  citation: CITATIONS.deepopt,
  options: fields({
    metric: choice(OBJECTIVES).default('ed').describe('What ranks the loop orders.'),
    order: choice(['best', ...ORDERS])
      .default('best')
      .describe('Fixes one loop order.'),
  }),
  traits: () => ({ batchNote: BATCH_NOTE }),
  create: ({ metric, order }) => ({
    planLayer: (problem) => planLayer(problem, order === 'best' ? ORDERS : [order], metric),
  }),
})
