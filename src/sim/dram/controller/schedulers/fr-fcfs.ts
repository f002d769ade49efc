import type { Request } from '../request'
import { SCHEDULERS } from '../scheduler'

SCHEDULERS.add({
  name: 'fr-fcfs',
  description:
    'Row hits first, then the oldest. No row is closed while the queue has a hit for it.',
  pick(queue, view) {
    let oldestMiss: Request | undefined
    for (const request of queue) {
      if (view.isHit(request)) {
        if (view.isReady(request)) return request
      } else if (!oldestMiss && view.isReady(request)) {
        const closesWantedRow = queue.some(
          (other) => other.bank === request.bank && view.isHit(other),
        )
        if (!closesWantedRow) oldestMiss = request
      }
    }
    return oldestMiss
  },
})
