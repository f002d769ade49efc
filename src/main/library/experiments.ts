import type { Importing } from '../../shared/api/contract'
import { groupBy } from '../../sim/base/group-by'
import { expandRuns, type RunSettings, type SweepPoint } from '../../sim/experiment/expand'
import { findForcedRanks, withRanksWarning } from '../../sim/run/forced-ranks'
import type { RunResult } from '../../sim/run/network/simulate'
import { parseSpec } from '../../sim/experiment/spec'
import type { Workload } from '../../sim/workload/workload'
import {
  addMask,
  findMask,
  findWorkload,
  importNetwork,
  linkTrace,
  type NetworkFile,
  type Shelves,
} from '../api/workloads'
import { imported, withFilesRead } from '../files/spec'
import { type Fate, runComparison, withRanks } from '../jobs/in-process'
import type { Experiment } from './experiment'

export interface FileOptions {
  /** What paths are relative to. Default: the working folder. */
  readonly folder?: string
}

interface RunHead {
  readonly workload: string
  readonly scheme: string
  /** Runs with the same number differ in their scheme alone. */
  readonly comparison: number
  readonly point: SweepPoint
  readonly settings: RunSettings
}

export type Run = RunHead &
  (
    | ({ readonly status: 'done' } & RunResult)
    | { readonly status: 'refused' | 'failed'; readonly error: string }
  )

function shelf<T>(): { add(item: T): string; get(key: string): T } {
  const items: T[] = []
  return { add: (item) => String(items.push(item) - 1), get: (key) => items[Number(key)]! }
}

/** What the store does for an experiment's files, in memory. */
function inMemory(): { shelves: Shelves; importing: Importing } {
  const shelves: Shelves = { workloads: shelf(), masks: shelf() }
  const workloads: Importing['workloads'] = {
    importNetwork: (file) => importNetwork(shelves, file as NetworkFile),
    importMask: (mask) => Promise.resolve(addMask(shelves, mask)),
    linkTrace: ({ path }) => linkTrace(shelves, path),
  }
  return { shelves, importing: { workloads } }
}

/** A bundled network, a pattern, or the file of a network or a trace, named as for the command line. */
export async function loadWorkload(
  name: string,
  { folder = '.' }: FileOptions = {},
): Promise<Workload> {
  const { shelves, importing } = inMemory()
  return findWorkload(shelves, await imported(name, folder, importing))
}

/**
 * Does an experiment's runs in this thread, and gives those of each comparison as it ends. Nothing is stored or reused.
 * A fault in the experiment is an `InputError`; a run that is refused or fails has its reason.
 */
export async function* streamExperiment(
  experiment: Experiment,
  { folder = '.' }: FileOptions = {},
): AsyncGenerator<Run> {
  const { shelves, importing } = inMemory()
  const spec = await withFilesRead(parseSpec(experiment), folder, importing)
  const all = expandRuns(spec, findWorkload.bind(null, shelves), findMask.bind(null, shelves))
  for (const members of groupBy(all, ({ comparison }) => comparison).values()) {
    const fates = new Map<RunHead, Fate>()
    for await (const [member, fate] of runComparison(members, ({ source }) => source))
      fates.set(member, fate)
    const needs = [...fates].map(([{ scheme }, fate]) => ({
      scheme,
      need: fate.status === 'done' ? fate.need : null,
    }))
    yield* members.map((member): Run => {
      const { source, ...head } = member
      const fate = fates.get(member)!
      if (fate.status !== 'done') return { ...head, ...fate }
      const result = fate.result!
      return {
        ...head,
        status: 'done',
        settings: withRanks(head.settings, fate.ranks),
        ...result,
        notes: withRanksWarning(result.notes, findForcedRanks(fate.ranks, fate.need, needs)),
      }
    })
  }
}

/** All of those runs, by workload, swept values and scheme. */
export async function runExperiment(experiment: Experiment, options?: FileOptions): Promise<Run[]> {
  const runs: Run[] = []
  for await (const run of streamExperiment(experiment, options)) runs.push(run)
  return runs
}
