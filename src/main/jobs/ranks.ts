import { resultKey } from '../store/results'
import type { Job } from '../store/runs'
import type { Store } from '../store/store'
import { withRanks } from './in-process'

/** The ranks that a run was given, or is known to need. */
export function knownRanks(store: Store, { workloadHash, settings }: Job): number | undefined {
  return settings.dram.ranks ?? store.results.ranksNeeded(resultKey(workloadHash, settings))
}

/** All schemes of a comparison get the ranks that the neediest takes. So a finished run is done again if a later one needs more. */
export function isToRun(job: Job, ranks: number): boolean {
  return !job.done || job.settings.dram.ranks !== ranks
}

/** Finishes, without any worker, each queued run whose result is stored. */
export function reuseStored(store: Store, experimentId: string): void {
  for (const jobs of store.runs.comparisonsToDo(experimentId)) {
    const needs = jobs.map((job) => knownRanks(store, job) ?? NaN)
    const ranks = Math.max(...needs)
    if (Number.isNaN(ranks) || jobs.some((job) => job.done && isToRun(job, ranks))) continue
    jobs.forEach(({ id }, index) => store.runs.setRanksNeeded(id, needs[index]!))
    for (const job of jobs.filter(({ done }) => !done)) {
      const settings = withRanks(job.settings, ranks)
      const key = resultKey(job.workloadHash, settings)
      if (store.results.has(key)) store.runs.finish(job.id, settings, key, true)
    }
  }
}
