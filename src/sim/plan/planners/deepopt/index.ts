import { CITATIONS } from '../../../base/citations'
import { grouped } from '../../../base/math'
import { definePart } from '../../../base/part'
import { choice, fields } from '../../../base/schema'
import type { Planner, Problem } from '../problem'
import { commonPlan, STEPS } from './common-plan'
import { costOf, OBJECTIVES, valueOf } from './cost'
import { type Hardware, sramOf } from './hardware'
import { ORDERS, scheduleName } from './schedules'
import { type Shape, shapeOf } from './shape'
import { Tile } from './tile'

export function hardwareFor({ accelerator: { array, bits }, limits, link }: Problem): Hardware {
  return {
    rows: array.rows,
    columns: array.columns,
    bits,
    weightSram: sramOf(limits.weight / 1024),
    inputSram: sramOf(limits.input / 1024),
    sumSram: sramOf(limits.output / 1024),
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

export const deepopt = definePart({
  name: 'deepopt',
  description: 'Takes the best of five loop orders for each layer. Inputs and weights stream.',
  citation: CITATIONS.deepopt,
  options: fields({
    metric: choice(OBJECTIVES).default('ed').describe('What ranks the loop orders.'),
    order: choice(['best', ...ORDERS])
      .default('best')
      .describe('Fixes one loop order.'),
  }),
  create({ metric, order: fixed }): Planner {
    return (problem) => {
      const [shape, hardware] = [shapeOf(problem.nest), hardwareFor(problem)]
      const { dataflows } = problem.accelerator.array
      const ranked = (fixed === 'best' ? ORDERS : [fixed])
        .filter((order) => dataflows.includes(STEPS[scheduleName(order, shape)].dataflow))
        .map((order) => ({
          order,
          value: valueOf(costOf(shape, hardware, order, 'corrected'), metric),
        }))
        .filter(({ value }) => value < Infinity)
        .sort((a, b) => a.value - b.value)
      for (const { order } of ranked) {
        const plan = commonPlan(problem, shape, hardware, scheduleName(order, shape))
        if (plan) return { ...plan, label: order }
      }
      return problem.decline(obstacle(problem, shape, hardware))
    }
  },
})
