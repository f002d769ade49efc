import { sum } from '../../sim/base/math'
import type { Executor, JobContext, JobControl } from './job'
import type { ResultSource } from './result-cache'

function ignoreProgress(): void {}

/** A context whose jobs go to `executor`. Without a signal, they are never cancelled. */
export function createContext(
  executor: Executor,
  {
    signal = new AbortController().signal,
    reportProgress = ignoreProgress,
  }: Partial<JobControl> = {},
  results?: ResultSource,
): JobContext {
  return {
    signal,
    reportProgress,
    results,
    concurrency: executor.concurrency,
    async run(kind, input, given) {
      const control = { signal, reportProgress: ignoreProgress, ...given }
      control.signal.throwIfAborted()
      return kind.coordinates
        ? kind.work(input, createContext(executor, control, results))
        : executor.execute(kind, input, control)
    },
  }
}

/** Calls `work` for each item, with at most `limit` calls under way. The first error ends them all. */
export async function mapConcurrently<Item, Output>(
  items: readonly Item[],
  limit: number,
  work: (item: Item, index: number) => Promise<Output>,
): Promise<Output[]> {
  const outputs: Output[] = []
  const queue = items.entries()
  let hasEnded = false
  const takeItems = async (): Promise<void> => {
    for (const [index, item] of queue) {
      if (hasEnded) return
      outputs[index] = await work(item, index)
    }
  }
  try {
    await Promise.all(Array.from({ length: Math.min(limit, items.length) }, takeItems))
    return outputs
  } finally {
    hasEnded = true
  }
}

/** Splits a job's progress into equal parts. The function that it returns sets that of one part. */
export function splitProgress(
  parts: number,
  reportProgress: JobControl['reportProgress'],
): (part: number, fraction: number) => void {
  const fractions = new Array<number>(parts).fill(0)
  return (part, fraction) => {
    fractions[part] = fraction
    reportProgress(sum(fractions) / parts)
  }
}
