import { withContext } from '../../sim/base/errors'
import type { RunResult } from '../../sim/run/result'
import { resultKey } from '../store/results'
import { mapConcurrently, splitProgress } from './context'
import type { JobContext, JobControl } from './job'
import { RUN, type RunInput } from './kinds/run'

/** A run that belongs to no experiment, as those of a study or a waterfall. */
export interface LabelledRun extends RunInput {
  /** What a refusal calls the run. */
  readonly label: string
}

async function runOrReuse(
  context: JobContext,
  { workload, settings }: RunInput,
  reportProgress: JobControl['reportProgress'],
): Promise<RunResult> {
  const compute = (): Promise<RunResult> =>
    context.run(RUN, { workload, settings }, { reportProgress })
  if (!context.results) return compute()
  const { store } = context.results
  const key = resultKey(store.workloads.add(workload), settings)
  await context.results.ensure(key, compute, context.signal)
  const stored = store.results.find(key)
  if (stored) return stored
  // It has only now turned out to be damaged, or a clean-up has just removed it.
  await context.results.ensure(key, compute, context.signal)
  return store.results.get(key)
}

/**
 * The results of runs, in the order given. They are stored and reused where there is a store.
 * The first run that is refused ends them all.
 */
export function runOrReuseAll(
  context: JobContext,
  runs: readonly LabelledRun[],
  reportProgress = context.reportProgress,
): Promise<RunResult[]> {
  const setProgress = splitProgress(runs.length, reportProgress)
  return mapConcurrently(runs, context.concurrency, async (run, index) => {
    try {
      const result = await runOrReuse(context, run, (fraction) => setProgress(index, fraction))
      setProgress(index, 1)
      return result
    } catch (error) {
      throw withContext(run.label, error)
    }
  })
}
