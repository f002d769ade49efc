import { setTimeout as sleep } from 'node:timers/promises'
import type { Api } from '../../shared/api/contract'
import { type ExperimentSummary, isActive } from '../../shared/records/records'
import { formatTimeLeft } from '../../shared/text/units'
import { errorMessage } from '../../sim/base/errors'
import { grouped, sum } from '../../sim/base/math'
import { choosePollDelayMs } from '../slurm/submission'
import { showProgress } from '../terminal'

const BAR_WIDTH = 30
const REDRAW_MS = 300

export function bar(fraction: number): string {
  const filled = '#'.repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '.')
  return `[${filled}] ${Math.floor(100 * fraction)}%`
}

export function describeProgress({
  status,
  progress,
  doneCount,
  runCount,
  secondsLeft,
}: ExperimentSummary): string {
  // Runs that were cancelled have ended too, but are no work done.
  const share = isActive(status) ? progress : doneCount / runCount
  return `${bar(share)}, ${grouped(doneCount)} of ${grouped(runCount)} runs${secondsLeft === null ? '' : `, ${formatTimeLeft(secondsLeft)}`}`
}

/** Waits for `work`, with a line of progress on a terminal. Ctrl+C calls `cancel`. */
export async function withProgress<T>(
  work: Promise<T>,
  line: () => Promise<string>,
  cancel: () => void,
): Promise<T> {
  const redraw = async (): Promise<void> => showProgress(await line())
  const timer = process.stderr.isTTY ? setInterval(() => void redraw(), REDRAW_MS) : undefined
  let wasInterrupted = false
  const interrupt = (): void => {
    wasInterrupted = true
    cancel()
  }
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt)
  try {
    return await work
  } finally {
    clearInterval(timer)
    if (timer) showProgress('')
    // A terminal's Ctrl+C arrives a second time from the launcher, and must not cut the clean-up short.
    if (!wasInterrupted) process.off('SIGINT', interrupt).off('SIGTERM', interrupt)
  }
}

/** Waits for a call that starts jobs, and shows their progress. Ctrl+C cancels them. */
export async function watchJobs<T>(api: Api, call: Promise<T>): Promise<T> {
  let wasCancelled = false
  const cancelAll = async (): Promise<void> => {
    wasCancelled = true
    await Promise.all((await api.jobs.list()).map(({ id }) => api.jobs.cancel({ job: id })))
  }
  const describeJobs = async (): Promise<string> => {
    const jobs = await api.jobs.list()
    return jobs.length > 0 ? bar(sum(jobs.map(({ progress }) => progress)) / jobs.length) : ''
  }
  const answer = await withProgress(call, describeJobs, () => void cancelAll())
  // The jobs may have ended just too soon to be cancelled. The command must still not go on.
  if (wasCancelled) throw new Error('The command was cancelled.')
  return answer
}

async function untilCollected(api: Api, experiment: string): Promise<void> {
  for (const start = Date.now(); ;) {
    await api.experiments.collect({ experiment })
    if (!isActive((await api.experiments.summary({ experiment })).status)) return
    await sleep(choosePollDelayMs(Date.now() - start))
  }
}

/** Waits for an experiment, whichever process or cluster has it. Ctrl+C cancels it or, with `cancels` off, just ends the waiting. */
export async function watch(api: Api, experiment: string, cancels = true): Promise<void> {
  await withProgress(
    api.experiments.wait({ experiment }).then(() => untilCollected(api, experiment)),
    async () => describeProgress(await api.experiments.summary({ experiment })),
    () =>
      cancels
        ? void api.experiments
            .cancel({ experiment })
            .catch((error: unknown) => console.error(errorMessage(error)))
        : process.exit(1),
  )
}
