import type { Task, TaskJob } from '../../slurm/folder'
import { RunFiles } from '../../slurm/run-files'
import type { QueuedRun } from '../../store/runs'
import { compareWithoutStore } from '../comparison'
import { defineJob } from '../job'
import type { KnownRanks } from '../ranks'

interface SubmittedComparison {
  /** The submission's folder, which has the workloads and takes the results. */
  readonly folder: string
  readonly runs: readonly (QueuedRun & KnownRanks)[]
}

/** One comparison of an experiment on a cluster. Each run leaves a file as it ends, to be collected later. */
export const SUBMITTED_COMPARISON = defineJob({
  name: 'submitted-comparison',
  coordinates: true,
  work({ folder, runs }: SubmittedComparison, context) {
    const files = new RunFiles(folder)
    return compareWithoutStore(
      context,
      runs,
      ({ workloadHash }) => files.readWorkload(workloadHash),
      ({ id, workloadHash, settings }, outcome) =>
        files.writeOutcome({ id, workloadHash, settings, ...outcome }),
    )
  },
})

export function toTaskJob(input: SubmittedComparison): TaskJob {
  return { kind: SUBMITTED_COMPARISON.name, input }
}

/** Reads a task that an earlier release submitted, and that was still in Slurm's queue at the upgrade. */
export function upgradeLegacyTask(folder: string, index: number): Task {
  const { comparisons, ...task } = new RunFiles(folder).readLegacyTask(index)
  return { ...task, jobs: comparisons.map((runs) => toTaskJob({ folder, runs })) }
}
