import { hostname } from 'node:os'

/** After this long without a heartbeat, a process is taken to be gone. */
const SILENCE_MS = 10_000

/** In the place of a process, for runs that a cluster has. */
export const SLURM = 'slurm'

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

export function isGone(owner: string | null, heartbeatMs: number): boolean {
  if (owner === SLURM) return false
  const [pid, host] = owner?.split('@') ?? []
  return Date.now() - heartbeatMs > SILENCE_MS || (host === hostname() && hasEnded(Number(pid)))
}
