import type { Api } from '../../shared/api'
import { isActive, type RunProgress } from '../../shared/records'
import { sum } from '../../sim/base/math'

const BAR_WIDTH = 30
const REDRAW_MS = 300
const CLEAR_LINE = '\r\x1b[K'

export function bar(fraction: number): string {
  const filled = '#'.repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '.')
  return `[${filled}] ${Math.floor(100 * fraction)}%`
}

function barOfRuns(runs: readonly RunProgress[]): string {
  const done = sum(runs.map(({ status, progress }) => (isActive(status) ? progress : 1)))
  const ended = runs.filter(({ status }) => !isActive(status)).length
  return `${bar(done / runs.length)}, ${ended} of ${runs.length} runs`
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

export function watch(api: Api, experiment: string): Promise<void> {
  return withProgress(
    api.experiments.wait({ experiment }),
    async () => barOfRuns(await api.experiments.progress({ experiment })),
    () => void api.experiments.cancel({ experiment }),
  )
}
