import type { Api } from '../../shared/api'
import { isActive, type RunProgress } from '../../shared/records'
import { sum } from '../../sim/base/math'

const BAR_WIDTH = 30
const REDRAW_MS = 300
const CLEAR_LINE = '\r\x1b[K'

function bar(runs: readonly RunProgress[]): string {
  const fraction =
    sum(runs.map(({ status, progress }) => (isActive(status) ? progress : 1))) / runs.length
  const ended = runs.filter(({ status }) => !isActive(status)).length
  const filled = '#'.repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '.')
  return `[${filled}] ${Math.floor(100 * fraction)}%, ${ended} of ${runs.length} runs`
}

/** Waits for an experiment's runs, with a bar on a terminal. Ctrl+C cancels them. */
export async function watch(api: Api, experiment: string): Promise<void> {
  const { stderr } = process
  const cancel = (): void => void api.experiments.cancel({ experiment })
  const redraw = async (): Promise<void> => {
    stderr.write(CLEAR_LINE + bar(await api.experiments.progress({ experiment })))
  }
  const timer = stderr.isTTY ? setInterval(() => void redraw(), REDRAW_MS) : undefined
  process.on('SIGINT', cancel).on('SIGTERM', cancel)
  try {
    await api.experiments.wait({ experiment })
  } finally {
    clearInterval(timer)
    if (timer) stderr.write(CLEAR_LINE)
  }
}
