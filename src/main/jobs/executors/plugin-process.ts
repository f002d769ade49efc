// The entry of a process whose threads run some plugins' jobs. This thread runs none of their code.

import { join } from 'node:path'
import type { PluginSource } from '../../plugins/source'
import { captureOutcome, type JobMessage, type JobOutcome } from '../job'
import { ThreadPool } from './thread-pool'

export type Order =
  | { readonly type: 'open'; readonly threads: number; readonly plugins: readonly PluginSource[] }
  | ({ readonly type: 'start'; readonly id: number } & JobMessage)
  | { readonly type: 'cancel'; readonly id: number }

export type Reply =
  | { readonly id: number; readonly fraction: number }
  | { readonly id: number; readonly outcome: JobOutcome<unknown> }

const controllers = new Map<number, AbortController>()
let pool: ThreadPool

function reply(message: Reply): void {
  process.send!(message)
}

async function doJob(id: number, { kind, input }: JobMessage): Promise<void> {
  const controller = new AbortController()
  controllers.set(id, controller)
  const reportProgress = (fraction: number): void => reply({ id, fraction })
  const job = pool.execute({ name: kind }, input, { signal: controller.signal, reportProgress })
  reply({ id, outcome: await captureOutcome(job) })
  controllers.delete(id)
}

/** An orderly exit would wait for a thread that is stuck in a system call. */
function endAtOnce(): void {
  process.kill(process.pid, 'SIGKILL')
}

process.on('message', (order: Order) => {
  if (order.type === 'open')
    pool = new ThreadPool(join(import.meta.dirname, '..'), order.threads, order.plugins)
  else if (order.type === 'start') void doJob(order.id, order)
  else controllers.get(order.id)?.abort()
})
process.on('disconnect', endAtOnce).on('error', endAtOnce)
// Ctrl+C reaches all of a terminal's processes. The parent decides what it cancels.
process.on('SIGINT', () => undefined).on('SIGTERM', () => undefined)
if (!process.connected) endAtOnce()
