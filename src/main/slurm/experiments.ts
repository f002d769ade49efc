import type { SlurmOptions } from '../../shared/api/slurm'
import { errorMessage } from '../../sim/base/errors'
import { toTaskJob } from '../jobs/kinds/submitted-comparison'
import { withKnownRanks } from '../jobs/ranks'
import { withRanks } from '../../sim/experiment/expand'
import { resultKey } from '../store/results'
import type { QueuedRun } from '../store/runs'
import type { Store } from '../store/store'
import type { StoredSubmission } from '../store/submissions'
import { type OutcomeFile, RunFiles } from './run-files'
import {
  cancelArrays,
  prepareSubmission,
  readTaskStatuses,
  requireCommandLine,
  splitIntoChunks,
  submitArrays,
  type TaskStatus,
} from './submission'

const HEARTBEAT_MS = 1000
const RESULTS_PER_TRANSACTION = 64

/**
 * Leaves stored experiments to Slurm, with a job for each comparison. The store records each
 * submission, so the process that submits may end, and any other may collect the results.
 */
export class SlurmExperiments {
  constructor(
    private readonly store: Store,
    private readonly outDir: string,
  ) {}

  /** Options that are left out are those of the experiment's last submission. */
  async submit(experimentId: string, given: SlurmOptions): Promise<void> {
    const { store } = this
    const comparisons = store.runs.listQueuedComparisons(experimentId)
    if (comparisons.length === 0) return store.experiments.release(experimentId)
    const heartbeat = setInterval(() => store.experiments.sendHeartbeat(experimentId), HEARTBEAT_MS)
    try {
      requireCommandLine(`bankwise resume ${experimentId}`)
      const submission = await prepareSubmission(
        experimentId,
        this.withEarlierOptions(experimentId, given),
        comparisons,
        (runs, folder) => toTaskJob({ folder, runs: withKnownRanks(store, runs) }),
      )
      this.writeWorkloads(submission.folder, comparisons.flat())
      // It is recorded first: should this process die now, whatever was submitted is still found.
      const tasks = submission.tasks.map((task) => task.flat().map(({ id }) => id))
      store.atomically(() => store.submissions.add(experimentId, { ...submission, tasks }))
      await submitArrays(this.outDir, submission)
      store.atomically(() => store.experiments.handToSlurm(experimentId))
    } catch (error) {
      await this.cancel(experimentId).catch(() => undefined)
      store.atomically(() => {
        for (const { id } of comparisons.flat()) store.runs.stop(id, 'failed', errorMessage(error))
      })
      throw error
    } finally {
      clearInterval(heartbeat)
    }
  }

  /** Stores the results that are there, and returns the number of tasks that have not ended. */
  async collect(experimentId: string): Promise<number> {
    const { store } = this
    const submissions = store.submissions.list(experimentId)
    const { status, executor } = store.experiments.find(experimentId)
    const isBeingSubmitted = status === 'running' && executor === 'local'
    // Slurm is asked first, so that a task which ends in between has left its files when they are read.
    const statuses = new Map<number, TaskStatus<string>[]>()
    for (const submission of submissions)
      if (submission.open && !isBeingSubmitted)
        statuses.set(submission.id, await readTaskStatuses(submission))
    const tasksLeft = [...statuses.values()].flat().filter(({ state }) => state !== 'ended').length
    // A shared file system may show a result late, so closed submissions are looked at too.
    for (const submission of submissions) this.collectFiles(submission)
    store.atomically(() => {
      // Another process may have closed a submission meanwhile.
      for (const { id, open } of store.submissions.list(experimentId)) {
        const tasks = statuses.get(id)
        if (open && tasks) this.updateRuns(id, tasks)
      }
      if (tasksLeft > 0 && status === 'interrupted') store.experiments.handToSlurm(experimentId)
    })
    return tasksLeft
  }

  async cancel(experimentId: string): Promise<void> {
    for (const submission of this.store.submissions.list(experimentId))
      if (submission.open) await cancelArrays(submission)
  }

  private withEarlierOptions(experimentId: string, given: SlurmOptions): SlurmOptions {
    const stated = Object.entries(given).filter(([, value]) => value !== undefined)
    const earlier = this.store.submissions.list(experimentId).at(-1)?.options
    return { ...earlier, ...Object.fromEntries(stated) }
  }

  private writeWorkloads(folder: string, runs: readonly QueuedRun[]): void {
    const files = new RunFiles(folder)
    files.create()
    for (const hash of new Set(runs.map(({ workloadHash }) => workloadHash)))
      files.writeWorkload(hash, this.store.workloads.get(hash))
  }

  /** A file is removed only once its result is stored. A damaged one stays, and its run counts as having none. */
  private collectFiles({ folder, tasks, open }: StoredSubmission): void {
    const files = new RunFiles(folder)
    const submitted = new Set(tasks.flat())
    const ended = files.listOutcomes().filter((id) => submitted.has(id))
    for (const ids of splitIntoChunks(ended, RESULTS_PER_TRANSACTION)) {
      const found = ids.flatMap((id) => files.readOutcome(id) ?? [])
      this.store.atomically(() => {
        for (const file of found) this.storeOutcome(file, open)
      })
      for (const { outcome } of found) files.removeOutcome(outcome.id)
    }
  }

  /** A failure counts only while its submission is open, as the run may have been resumed since. */
  private storeOutcome({ outcome, ...versions }: OutcomeFile, isOpen: boolean): void {
    const { runs, results } = this.store
    const { id, workloadHash } = outcome
    if (outcome.status !== 'done') {
      if (isOpen) runs.stop(id, outcome.status, outcome.error)
      return
    }
    const { modelVersion } = versions
    const settings = withRanks(outcome.settings, outcome.ranks)
    const key = resultKey(workloadHash, settings, modelVersion)
    if (outcome.settings.dram.ranks === undefined)
      results.addRanksNeeded(resultKey(workloadHash, outcome.settings, modelVersion), outcome.need)
    if (outcome.result) results.add(key, outcome.result, versions)
    runs.setRanksNeeded(id, outcome.need)
    runs.finish(id, settings, key, !outcome.result)
  }

  /** Marks the runs of a running task as running. A run whose task has ended without a result has failed. */
  private updateRuns(submissionId: number, tasks: readonly TaskStatus<string>[]): void {
    const { runs, submissions } = this.store
    for (const { items, state, explainMissingResult } of tasks) {
      const unfinished = items.filter((id) => runs.isActive(id))
      if (state === 'running') for (const id of unfinished) runs.setProgress(id, 0)
      if (state !== 'ended' || unfinished.length === 0) continue
      const reason = explainMissingResult()
      for (const id of unfinished) runs.stop(id, 'failed', reason)
    }
    if (tasks.every(({ state }) => state === 'ended')) submissions.close(submissionId)
  }
}
