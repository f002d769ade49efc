import type { TransferWindow } from '../chip/timeline'
import type { BufferUse, Plan } from './plan'
import { type Step, transferredTensor, type Transfer } from './walker'

export type Event =
  | {
      readonly kind: 'transfer'
      readonly transfer: Transfer
      readonly step: Step
      readonly window: TransferWindow
    }
  | { readonly kind: 'compute'; readonly step: Step }

/** How many steps lie between the compute that releases a transfer and the one that waits for it. */
const LEAD: Record<BufferUse['buffering'], number> = {
  stream: 0,
  single: 1,
  ring: 1,
  double: 2,
  resident: 2,
}

/**
 * Steps and transfers in the order of issue. The end of a step's compute releases first the
 * transfers that the next step waits for (single buffers), and then those that can overlap it.
 * A store goes before the load that takes its room, and what streams goes before both.
 */
export function* schedule(steps: Iterable<Step>, buffers: Plan['buffers']): Generator<Event> {
  const lead = (transfer: Transfer): number => {
    const { buffering } = buffers[transferredTensor(transfer)]
    // Beside a resident output there is room for one tile of unfinished sums.
    return LEAD[buffering === 'resident' && transfer.data === 'partialSum' ? 'single' : buffering]
  }
  const source = steps[Symbol.iterator]()
  // The step that has just been computed, and the two after it.
  const ahead: (Step | undefined)[] = [undefined, undefined, undefined]
  for (let after = -2; ; after++) {
    const result = source.next()
    ahead.shift()
    ahead.push(result.done ? undefined : result.value)
    const [step] = ahead
    if (step) yield { kind: 'compute', step }
    else if (after >= 0) return
    for (const distance of [0, 1, 2]) {
      const window = { after, before: after + distance }
      if (step?.store && lead(step.store) === distance) {
        yield { kind: 'transfer', transfer: step.store, step, window }
      }
      const later = ahead[distance]
      for (const transfer of later?.loads ?? []) {
        if (lead(transfer) === distance) yield { kind: 'transfer', transfer, step: later!, window }
      }
    }
  }
}
