import { SCHEDULERS } from '../scheduler'

SCHEDULERS.add({
  name: 'first-ready',
  description: 'The oldest request whose next command is legal. Ramulator calls this FR-FCFS.',
  pick: (queue, view) => queue.find((request) => view.isReady(request)),
})
