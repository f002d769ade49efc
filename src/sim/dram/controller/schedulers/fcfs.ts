import { SCHEDULERS } from '../scheduler'

SCHEDULERS.add({
  name: 'fcfs',
  description: 'First come, first served: only the oldest request of the queue.',
  pick(queue, view) {
    const oldest = queue[0]!
    return view.isReady(oldest) ? oldest : undefined
  },
})
