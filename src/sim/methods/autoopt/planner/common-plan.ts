import { ceilDiv } from '../../../base/math'
import { isResident } from '../../../plan/nest'
import type { BufferUse, Loop, Plan } from '../../../plan/plan'
import { countSplitUnits } from '../../../plan/split'
import { type Choice, type Machine, rowBytes } from './layer'
import type { Priority } from './schedule'

export const DATAFLOW = 'output-stationary'

const ORDERS: Record<Priority, readonly Loop[]> = {
  input: ['images', 'groups', 'rows', 'columns', 'filters', 'channels'],
  weight: ['images', 'groups', 'filters', 'rows', 'columns', 'channels'],
}

/**
 * The search's choice for a layer, as a plan of the common model. A run starts with empty buffers,
 * so weights that stay on chip are still loaded once, as they are first used.
 */
export function commonPlan(
  { task, space, priority, width, groups }: Choice,
  machine: Machine,
  reserved = 0,
): Plan {
  const { geometry, nest, outputRows } = task
  const { accelerator, subBlockBytes } = machine
  const bytes = rowBytes(task, width, groups)
  const unit = countSplitUnits(accelerator, 'subBlock').bytes
  const whole = (perRow: number): number => ceilDiv(perRow, subBlockBytes) * unit
  const room = (tensor: 'input' | 'output', double: boolean): BufferUse => {
    const first = space.unified ? bytes[tensor] * accelerator.array.rows : whole(bytes[tensor])
    if (isResident(nest, tensor)) return { buffering: 'resident', roomBytes: first }
    return {
      buffering: double ? 'double' : 'single',
      roomBytes: first + (double ? whole(bytes[tensor]) : 0),
    }
  }
  const stay = task.hasWeights && nest.weighted
  const order = ORDERS[priority]
  const { extents } = nest
  return {
    tile: {
      ...extents,
      groups,
      filters: geometry.tileFilters,
      ...(geometry.folded
        ? { rows: Math.min(extents.rows, width * geometry.rows.outputs) }
        : { columns: width }),
    },
    order,
    halo: 'none',
    ...(stay && { kept: { weight: { across: order[0]! } } }),
    dataflow: DATAFLOW,
    buffers: {
      input: room('input', space.doubleInput),
      weight: {
        buffering: stay ? 'stream' : space.doubleWeight ? 'double' : 'single',
        roomBytes: reserved * unit + (space.doubleWeight ? 2 : 1) * whole(bytes.weight),
      },
      output: room('output', space.doubleOutput),
    },
    split: { unit: 'subBlock', outputRows, ...(space.unified && { unified: true }) },
    label: `${priority} tiles outside`,
  }
}
