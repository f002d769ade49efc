import { expandRuns } from '../../src/sim/experiment/expand'
import { runWorkload } from '../../src/sim/run-workload'
import { parseSpec } from '../../src/sim/experiment/spec'
import { scanTrace } from '../../src/sim/workload/trace/trace'
import { generatedWorkload } from '../../src/sim/workload/workload'
import { chunksOf } from './dram'

/** DReAM's memory: 4 GiB in 8 banks, with rows of 8 KiB. */
export const DREAM_DRAM = { device: 'DDR3-1600K-4Gb-x8' }

/** A trace that is held in its `path`. */
export async function traceOf(text, name = 't') {
  return { kind: 'trace', name, path: text, ...(await scanTrace(chunksOf(text), name)) }
}

/** One run of a workload, or of a pattern by its name. */
export function runOn(workload, scheme, fields = {}, hooks = {}) {
  const source = typeof workload === 'string' ? generatedWorkload(workload) : workload
  const spec = parseSpec({ workloads: 'w', schemes: [scheme], dram: DREAM_DRAM, ...fields })
  const [{ settings }] = expandRuns(spec, () => source)
  return runWorkload(source, settings, ({ path }) => chunksOf(path, 4096), hooks)
}

/** Reads of two streams that take turns, as lines of a CPU trace. */
export const pingPong = (pairs, distance, gap = 3) =>
  Array.from({ length: pairs }, (_, i) => {
    const address = (64 * i) % 2 ** 18
    return `${gap} ${address}\n${gap} ${address + distance}\n`
  }).join('')
