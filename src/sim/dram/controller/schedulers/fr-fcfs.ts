import type { Request } from '../request'
import { SCHEDULERS, type SchedulerView } from '../scheduler'

function hasHitInBank(queue: readonly Request[], bank: number, view: SchedulerView): boolean {
  return queue.some((request) => request.bank === bank && view.isHit(request))
}

SCHEDULERS.add({
  name: 'fr-fcfs',
  description:
    'Row hits first, then the oldest. No row is closed while the queue has a hit for it.',
  pick(queue, view) {
    let oldestMiss: Request | undefined
    for (let index = 0; index < queue.length; index++) {
      const request = queue[index]!
      if (!view.isReady(request)) continue
      if (view.isHit(request)) return request
      if (!oldestMiss && !hasHitInBank(queue, request.bank, view)) oldestMiss = request
    }
    return oldestMiss
  },
})
