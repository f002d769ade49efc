// The memory of running processes, from Linux's /proc.
import { readdirSync, readFileSync } from 'node:fs'

/** A process may end while it is looked at. */
function readProcessFile(pid, name) {
  try {
    return readFileSync(`/proc/${pid}/${name}`, 'utf8')
  } catch {
    return ''
  }
}

/** These processes, and all that descend from them. */
export function listDescendants(roots) {
  const parents = readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .map((pid) => [Number(pid), Number(/PPid:\s*(\d+)/.exec(readProcessFile(pid, 'status'))?.[1])])
  const family = new Set(roots)
  for (const member of family)
    for (const [pid, parent] of parents) if (parent === member) family.add(pid)
  return [...family]
}

function sumMegabytes(pids, file, field) {
  const kibibytes = pids.map((pid) => Number(field.exec(readProcessFile(pid, file))?.[1] ?? 0))
  return (kibibytes.reduce((a, b) => a + b, 0) * 1024) / 1e6
}

/** The sum of the most that each process has ever had resident. */
export const readPeakMegabytes = (pids) => sumMegabytes(pids, 'status', /^VmHWM:\s*(\d+)/m)

/** What the processes have resident now. A page that several share, as Chromium's do, counts once. */
export const readSharedMegabytes = (pids) => sumMegabytes(pids, 'smaps_rollup', /^Pss:\s*(\d+)/m)
