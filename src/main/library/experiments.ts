import type { Importing } from '../../shared/api/contract'
import { groupBy } from '../../sim/base/group-by'
import {
  expandRuns,
  type RunSettings,
  type SweepPoint,
  withRanks,
} from '../../sim/experiment/expand'
import { findForcedRanks, withRanksWarning } from '../../sim/run/forced-ranks'
import type { RunResult } from '../../sim/run/result'
import { parseSpec } from '../../sim/experiment/spec'
import type { Workload } from '../../sim/workload/workload'
import {
  addMask,
  findMask,
  findWorkload,
  importNetwork,
  linkTrace,
  type NetworkFile,
  type ImportStore,
} from '../api/workloads'
import { imported, withFilesRead } from '../files/spec'
import { compareWithoutStore, type RunOutcome } from '../jobs/comparison'
import { createContext } from '../jobs/context'
import { ThisThread } from '../jobs/executors/this-thread'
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

function createList<T>(): { add(item: T): string; get(key: string): T } {
  const items: T[] = []
  return { add: (item) => String(items.push(item) - 1), get: (key) => items[Number(key)]! }
}

/** What the store does for an experiment's files, in memory. */
function createMemoryStore(): { store: ImportStore; importing: Importing } {
  const store: ImportStore = { workloads: createList(), masks: createList() }
  const workloads: Importing['workloads'] = {
    importNetwork: (file) => importNetwork(store, file as NetworkFile),
    importMask: (mask) => Promise.resolve(addMask(store, mask)),
    linkTrace: ({ path }) => linkTrace(store, path),
  }
  return { store, importing: { workloads } }
}

/** A bundled network, a pattern, or the file of a network or a trace, named as for the command line. */
export async function loadWorkload(
  name: string,
  { folder = '.' }: FileOptions = {},
): Promise<Workload> {
  const { store, importing } = createMemoryStore()
  return findWorkload(store, await imported(name, folder, importing))
}

/**
 * Does an experiment's runs in this thread, and gives those of each comparison as it ends. Nothing is stored or reused.
 * A fault in the experiment is an `InputError`; a run that is refused or fails has its reason.
 */
export async function* streamExperiment(
  experiment: Experiment,
  { folder = '.' }: FileOptions = {},
): AsyncGenerator<Run> {
  const { store, importing } = createMemoryStore()
  const spec = await withFilesRead(parseSpec(experiment), folder, importing)
  const all = expandRuns(spec, findWorkload.bind(null, store), findMask.bind(null, store))
  const context = createContext(new ThisThread())
  for (const members of groupBy(all, ({ comparison }) => comparison).values()) {
    const outcomes = new Map<RunHead, RunOutcome>()
    await compareWithoutStore(
      context,
      members,
      ({ source }) => source,
      (member, outcome) => outcomes.set(member, outcome),
    )
    const needs = [...outcomes].map(([{ scheme }, outcome]) => ({
      scheme,
      need: outcome.status === 'done' ? outcome.need : null,
    }))
    yield* members.map((member): Run => {
      const { source, ...head } = member
      const outcome = outcomes.get(member)!
      if (outcome.status !== 'done') return { ...head, ...outcome }
      const result = outcome.result!
      return {
        ...head,
        status: 'done',
        settings: withRanks(head.settings, outcome.ranks),
        ...result,
        notes: withRanksWarning(result.notes, findForcedRanks(outcome.ranks, outcome.need, needs)),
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
