import { setTimeout as sleep } from 'node:timers/promises'
import type { Api } from '../../shared/api/contract'
import { type ExperimentSummary, isActive } from '../../shared/api/records'
import { formatTimeLeft } from '../../shared/text/units'
import { errorMessage } from '../../sim/base/errors'
import { grouped } from '../../sim/base/math'

const BAR_WIDTH = 30
const REDRAW_MS = 300
const POLL_MS = { least: 500, most: 30_000 }
const CLEAR_LINE = '\r\x1b[K'

export function bar(fraction: number): string {
  const filled = '#'.repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '.')
  return `[${filled}] ${Math.floor(100 * fraction)}%`
}

export function describeProgress({
  progress,
  doneCount,
  runCount,
  secondsLeft,
}: ExperimentSummary): string {
  return `${bar(progress)}, ${grouped(doneCount)} of ${grouped(runCount)} runs${secondsLeft === null ? '' : `, ${formatTimeLeft(secondsLeft)}`}`
}

/** Waits for `work`, with a line of progress on a terminal. Ctrl+C calls `cancel`. */
export async function withProgress<T>(
  work: Promise<T>,
  line: () => Promise<string>,
  cancel: () => void,
): Promise<T> {
  const { stderr } = process
  const redraw = async (): Promise<void> => void stderr.write(CLEAR_LINE + (await line()))
  const timer = stderr.isTTY ? setInterval(() => void redraw(), REDRAW_MS) : undefined
  process.on('SIGINT', cancel).on('SIGTERM', cancel)
  try {
    return await work
  } finally {
    clearInterval(timer)
    if (timer) stderr.write(CLEAR_LINE)
  }
}

/** The longer a sweep has run, the less often Slurm's controller is asked about it. */
async function untilCollected(api: Api, experiment: string): Promise<void> {
  for (const start = Date.now(); ;) {
    await api.experiments.collect({ experiment })
    if (!isActive((await api.experiments.summary({ experiment })).status)) return
    await sleep(Math.min(POLL_MS.most, Math.max(POLL_MS.least, (Date.now() - start) / 20)))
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
