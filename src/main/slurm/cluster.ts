import { randomBytes } from 'node:crypto'
import { join, resolve } from 'node:path'
import type { SlurmOptions } from '../../shared/api/slurm'
import { InputError, errorMessage } from '../../sim/base/errors'
import { ceilDiv } from '../../sim/base/math'
import { MODEL_VERSION } from '../../sim/run/network/simulate'
import { withRanks } from '../jobs/in-process'
import { knownRanks } from '../jobs/ranks'
import { loadedPlugins } from '../plugins/consent'
import { resultKey } from '../store/results'
import type { Job } from '../store/runs'
import type { Store } from '../store/store'
import type { StoredSubmission } from '../store/submissions'
import { arrayLimit, cancelArray, liveTasks, submitArray } from './commands'
import { JobFolder, type TaskJob } from './folder'

/** Sites limit the jobs of a user, so past this many, tasks take several comparisons each. */
const USUAL_TASKS = 1000
const USUAL_FOLDER = 'bankwise-jobs'
/** Results for each transaction. */
const BATCH = 64

function chunks<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: ceilDiv(items.length, size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  )
}

/** Runs experiments as Slurm job arrays. Tasks leave files, which only this process takes into the store. */
export class Cluster {
  constructor(
    private readonly store: Store,
    private readonly outDir: string,
  ) {}

  /** Options that are left out are those of the experiment's last submission. */
  async submit(experimentId: string, given: SlurmOptions): Promise<void> {
    const { store } = this
    const comparisons = store.runs.comparisonsToDo(experimentId)
    if (comparisons.length === 0) return store.experiments.release(experimentId)
    const heartbeat = setInterval(() => store.experiments.beat(experimentId), 1000)
    try {
      const stated = Object.fromEntries(
        Object.entries(given).filter(([, value]) => value !== undefined),
      )
      const { jobsFolder = USUAL_FOLDER, ...rest }: SlurmOptions = {
        ...store.submissions.of(experimentId).at(-1)?.options,
        ...stated,
      }
      const options = { ...rest, jobsFolder: resolve(jobsFolder) }
      // A task runs this very program, which must then be a plain Node.
      if (process.versions.electron)
        throw new InputError(
          `Submit to Slurm from the command line: bankwise resume ${experimentId} --executor slurm`,
        )
      const limit = await arrayLimit()
      const name = `bankwise-${experimentId}-${randomBytes(4).toString('hex')}`
      const folder = new JobFolder(join(options.jobsFolder, name))
      const tasks = chunks(comparisons, options.perTask ?? ceilDiv(comparisons.length, USUAL_TASKS))
      this.writeInputs(folder, tasks)
      const arrays = chunks(tasks, limit).map(({ length }, index) => ({
        name: `${name}-${index}`,
        first: index * limit,
        count: length,
      }))
      // On record first: should this process die now, whatever was submitted is still found.
      const ids = tasks.map((task) => task.flat().map(({ id }) => id))
      store.atomically(() =>
        store.submissions.add(experimentId, { folder: folder.path, options, arrays, tasks: ids }),
      )
      const program = [
        process.execPath,
        join(this.outDir, 'main', 'cli.js'),
        'slurm-task',
        folder.path,
      ]
      for (const array of arrays)
        await submitArray(array, folder.path, options, [
          folder.script,
          ...program,
          String(array.first),
        ])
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

  /** Takes in the results that are there. A run whose task has ended without one has failed. Returns the tasks that have not ended. */
  async collect(experimentId: string): Promise<number> {
    const { store } = this
    const submissions = store.submissions.of(experimentId)
    const { status, executor } = store.experiments.find(experimentId)
    const isBeingSubmitted = status === 'running' && executor === 'local'
    const open = isBeingSubmitted ? [] : submissions.filter((submission) => submission.open)
    // Slurm is asked first, so that a task which ends in between has left its files by the time that they are read.
    const live =
      open.length > 0
        ? await liveTasks(open.flatMap(({ arrays }) => arrays.map(({ name }) => name)))
        : []
    // A shared file system may show a result late, so closed submissions are looked at too.
    for (const submission of submissions) this.takeIn(submission)
    store.atomically(() => {
      const stillOpen = new Set(
        store.submissions.of(experimentId).flatMap((each) => (each.open ? each.id : [])),
      )
      for (const submission of open)
        if (stillOpen.has(submission.id)) this.account(submission, live)
      if (live.length > 0 && status === 'interrupted') store.experiments.handToSlurm(experimentId)
    })
    return live.length
  }

  async cancel(experimentId: string): Promise<void> {
    for (const { open, arrays } of this.store.submissions.of(experimentId))
      for (const { name } of open ? arrays : []) await cancelArray(name)
  }

  private writeInputs(folder: JobFolder, tasks: readonly (readonly Job[])[][]): void {
    const { store } = this
    folder.create()
    for (const hash of new Set(tasks.flat(2).map(({ workloadHash }) => workloadHash)))
      folder.writeWorkload(hash, store.workloads.get(hash))
    const withKnown = (jobs: readonly Job[]): TaskJob[] => {
      const needs = jobs.map((job) => knownRanks(store, job))
      const ranks = Math.max(...needs.map((need) => need ?? 1))
      return jobs.map((job, index) => {
        const isStored = store.results.has(
          resultKey(job.workloadHash, withRanks(job.settings, ranks)),
        )
        return {
          ...job,
          need: needs[index],
          storedAt: job.done ? job.settings.dram.ranks : isStored ? ranks : undefined,
        }
      })
    }
    tasks.forEach((task, index) =>
      folder.writeTask(index, {
        modelVersion: MODEL_VERSION,
        plugins: loadedPlugins(),
        comparisons: task.map(withKnown),
      }),
    )
  }

  /** A file goes only once its result is stored. A damaged one stays, and its run counts as having none. */
  private takeIn({ folder: path, tasks, open }: StoredSubmission): void {
    const { runs, results } = this.store
    const folder = new JobFolder(path)
    const own = new Set(tasks.flat())
    for (const ids of chunks(
      folder.outcomes().filter((id) => own.has(id)),
      BATCH,
    )) {
      const found = ids.flatMap((id) => folder.outcome(id) ?? [])
      this.store.atomically(() => {
        for (const { outcome, ...by } of found) {
          const { id, workloadHash } = outcome
          if (outcome.status !== 'done') {
            if (open) runs.stop(id, outcome.status, outcome.error)
            continue
          }
          const settings = withRanks(outcome.settings, outcome.ranks)
          const key = resultKey(workloadHash, settings, by.modelVersion)
          if (outcome.settings.dram.ranks === undefined)
            results.addRanksNeeded(
              resultKey(workloadHash, outcome.settings, by.modelVersion),
              outcome.need,
            )
          if (outcome.result) results.add(key, outcome.result, by)
          runs.setRanksNeeded(id, outcome.need)
          runs.finish(id, settings, key, !outcome.result)
        }
      })
      for (const { outcome } of found) folder.forget(outcome.id)
    }
  }

  private account(
    { id, folder, arrays, tasks }: StoredSubmission,
    live: Awaited<ReturnType<typeof liveTasks>>,
  ): void {
    const { runs, submissions } = this.store
    const states = new Map(live.map(({ name, index, running }) => [`${name} ${index}`, running]))
    let ended = true
    for (const { name, first, count } of arrays) {
      for (let index = 0; index < count; index++) {
        const running = states.get(`${name} ${index}`)
        const waiting = tasks[first + index]!.filter((run) => runs.isActive(run))
        ended &&= running === undefined
        if (running) for (const run of waiting) runs.setProgress(run, 0)
        if (running !== undefined || waiting.length === 0) continue
        const words = new JobFolder(folder).lastWords(name, index)
        const reason = `Its Slurm task ended without a result${words ? `: ${words}` : ', and left no log.'}`
        for (const run of waiting) runs.stop(run, 'failed', reason)
      }
    }
    if (ended) submissions.close(id)
  }
}
