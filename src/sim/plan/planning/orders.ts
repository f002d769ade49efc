import type { Tensor } from '../../workload/tensor'
import type { Loop } from '../plan'

/** The loops that leave a tensor's tile in place, and so reuse it. */
const REUSING: Record<Tensor, readonly Loop[]> = {
  input: ['filters'],
  weight: ['rows', 'columns'],
  output: ['channels'],
}

/**
 * The nest for a reuse priority, highest first: the innermost loop is the one that reuses the top
 * tensor, and so on outwards. Images and groups enclose them all, until
 * `batchOrder` moves the images.
 */
export function buildLoopOrder(priority: readonly Tensor[]): Loop[] {
  return ['images', 'groups', ...priority.toReversed().flatMap((tensor) => REUSING[tensor])]
}

/** The loop orders of all six reuse priorities. */
export const REUSE_ORDERS = (
  [
    ['input', 'weight', 'output'],
    ['input', 'output', 'weight'],
    ['weight', 'input', 'output'],
    ['weight', 'output', 'input'],
    ['output', 'input', 'weight'],
    ['output', 'weight', 'input'],
  ] as const
).map(buildLoopOrder)

export const OUTPUT_REUSE = buildLoopOrder(['output', 'input', 'weight'])
export const WEIGHT_REUSE = buildLoopOrder(['weight', 'output', 'input'])
