// The rule for ranks. The runs of a comparison share one DRAM, so all get the most ranks that any
// of them needs. Where `dram.ranks` is set, that number stands for the run's need.
// For example, if romanet fits in 1 rank and smartshuttle needs 2, both run on 2.

import { type RunSettings, withRanks } from '../../sim/experiment/expand'
import { ranksNeeded } from '../../sim/run-workload'
import type { Workload } from '../../sim/workload/workload'
import { resultKey } from '../store/results'
import type { QueuedRun } from '../store/runs'
import type { Store } from '../store/store'

export interface ComparedRun {
  readonly settings: RunSettings
  /** Whether it has a result already, at the ranks of its settings. */
  readonly done?: boolean
}

/** What is known of a run without any simulation. Slurm's task files hold these fields. */
export interface KnownRanks {
  /** The ranks that it needs. */
  readonly need?: number | undefined
  /** The ranks at which its result is stored. */
  readonly storedAt?: number | undefined
}

/** The ranks of a comparison. A run whose need is unknown has no say. */
export function chooseRanks(needs: readonly (number | undefined)[]): number {
  return Math.max(...needs.map((need) => need ?? 1))
}

/** A finished run is done again if a later run of its comparison needs more ranks. */
function mustRun({ done, settings }: ComparedRun, ranks: number): boolean {
  return !done || settings.dram.ranks !== ranks
}

/** The ranks that a run needs. For a network, finding them means planning it. */
export function countRanks(workload: Workload, settings: RunSettings): number {
  return settings.dram.ranks ?? ranksNeeded(workload, settings)
}

/** The same, if it was given or has been counted before. */
export function lookUpRanks(store: Store, run: QueuedRun): number | undefined {
  const { workloadHash, settings } = run
  return settings.dram.ranks ?? store.results.ranksNeeded(resultKey(workloadHash, settings))
}

/** Applies the rule to runs that are done together, in this thread. */
export function withSharedRanks<Run extends { workload: Workload; settings: RunSettings }>(
  runs: readonly Run[],
): Run[] {
  const ranks = chooseRanks(runs.map(({ workload, settings }) => countRanks(workload, settings)))
  return runs.map((run) => ({ ...run, settings: withRanks(run.settings, ranks) }))
}

/** How the runs of a comparison are done, and where their results go. */
export interface ComparisonSteps<Run> {
  findNeed(run: Run): Promise<number>
  simulate(run: Run, ranks: number, need: number): Promise<void>
  /** Takes the error of either step. The other runs go on. */
  fail(run: Run, error: unknown): void
}

/** Finds what each run needs, and then does them all at the comparison's ranks. */
export async function runComparison<Run extends ComparedRun>(
  runs: readonly Run[],
  steps: ComparisonSteps<Run>,
): Promise<void> {
  const attempt = <T>(run: Run, step: Promise<T>): Promise<T | undefined> =>
    step.catch((error: unknown) => void steps.fail(run, error))
  const needs = await Promise.all(runs.map((run) => attempt(run, steps.findNeed(run))))
  const ranks = chooseRanks(needs)
  await Promise.all(
    runs.map(async (run, index) => {
      const need = needs[index]
      if (need !== undefined && mustRun(run, ranks))
        await attempt(run, steps.simulate(run, ranks, need))
    }),
  )
}

/** Adds to the runs of a comparison what the store knows of their ranks. */
export function withKnownRanks(
  store: Store,
  runs: readonly QueuedRun[],
): (QueuedRun & KnownRanks)[] {
  const needs = runs.map((run) => lookUpRanks(store, run))
  const ranks = chooseRanks(needs)
  return runs.map((run, index) => {
    const isStored = store.results.has(resultKey(run.workloadHash, withRanks(run.settings, ranks)))
    return { ...run, need: needs[index], storedAt: isStored ? ranks : undefined }
  })
}

/** Finishes, without any worker, each queued run whose ranks are known and whose result is stored. */
export function reuseStoredResults(store: Store, experimentId: string): void {
  for (const runs of store.runs.listQueuedComparisons(experimentId)) {
    const needs = runs.map((run) => lookUpRanks(store, run))
    if (needs.includes(undefined)) continue
    const ranks = chooseRanks(needs)
    if (runs.some((run) => run.done && mustRun(run, ranks))) continue
    runs.forEach(({ id }, index) => store.runs.setRanksNeeded(id, needs[index]!))
    for (const run of runs.filter(({ done }) => !done)) {
      const settings = withRanks(run.settings, ranks)
      const key = resultKey(run.workloadHash, settings)
      if (store.results.has(key)) store.runs.finish(run.id, settings, key, true)
    }
  }
}
