import { InputError } from '../../sim/base/errors'
import type { RunSettings } from '../../sim/experiment/expand'
import { ranksNeeded, type RunResult, simulate } from '../../sim/experiment/pipeline'
import type { Network } from '../../sim/workload/network'

export interface Task {
  readonly network: Network
  readonly settings: RunSettings
  /** One number in shared memory, which the worker keeps at the fraction done. */
  readonly progress: Float64Array
}

/** An error's class does not survive the way between threads, so a refusal is a value. */
export type Outcome<T> = { readonly value: T } | { readonly refusal: string }

function attempt<T>({ progress }: Task, work: () => T): Outcome<T> {
  progress[0] = 0
  try {
    return { value: work() }
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message }
    throw error
  }
}

export function size(task: Task): Outcome<number> {
  return attempt(task, () => ranksNeeded(task.network, task.settings))
}

export default function run(task: Task): Outcome<RunResult> {
  return attempt(task, () =>
    simulate(task.network, task.settings, (done) => (task.progress[0] = done)),
  )
}
