import { hostname } from 'node:os'

/** After this long without a heartbeat, a process is taken to be gone. */
const SILENCE_MS = 10_000

/** The owner of an experiment that was left to a cluster. */
export const SLURM = 'slurm'

/** The owner of the experiments and locks that this process holds. */
export const THIS_PROCESS = `${process.pid}@${hostname()}`

function hasEnded(pid: number): boolean {
  try {
    // Signal 0 only asks whether the process is there.
    process.kill(pid, 0)
    return false
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH'
  }
}

/** Whether an owner has ended, or has sent no heartbeat for too long. */
export function isGone(owner: string | null, heartbeatMs: number): boolean {
  if (owner === SLURM) return false
  const [pid, host] = owner?.split('@') ?? []
  return Date.now() - heartbeatMs > SILENCE_MS || (host === hostname() && hasEnded(Number(pid)))
}
