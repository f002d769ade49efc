import { randomBytes } from 'node:crypto'
import { join, resolve } from 'node:path'
import type { SlurmOptions } from '../../shared/api/slurm'
import { InputError } from '../../sim/base/errors'
import { ceilDiv } from '../../sim/base/math'
import { MODEL_VERSION } from '../../sim/run/model-version'
import { loadedPlugins } from '../plugins/consent'
import type { Submission } from '../store/submissions'
import { cancelArray, listLiveTasks, readArrayLimit, submitArray } from './commands'
import { JobFolder, type TaskJob } from './folder'

/** Sites limit the jobs of a user, so past this many tasks, each takes several jobs. */
const DEFAULT_MAX_TASKS = 1000
const DEFAULT_FOLDER = 'bankwise-jobs'
const POLL_MS = { least: 500, most: 30_000 }

/** A submission, with whatever its tasks are made from in place of ids. */
export interface PreparedSubmission<Item> extends Omit<Submission, 'tasks'> {
  readonly tasks: readonly (readonly Item[])[]
}

export function splitIntoChunks<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: ceilDiv(items.length, size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  )
}

/** The longer work has run, the less often Slurm's controller is asked about it. */
export function choosePollDelayMs(elapsedMs: number): number {
  return Math.min(POLL_MS.most, Math.max(POLL_MS.least, elapsedMs / 20))
}

/** A task runs this very program, which must then be a plain Node. */
export function requireCommandLine(command: string): void {
  if (process.versions.electron)
    throw new InputError(`Submit to Slurm from the command line: ${command} --executor slurm`)
}

/** Makes a job of each item, deals them to tasks and arrays, and writes the tasks to a new folder. */
export async function prepareSubmission<Item>(
  label: string,
  { jobsFolder = DEFAULT_FOLDER, ...given }: SlurmOptions,
  items: readonly Item[],
  toJob: (item: Item, folder: string) => TaskJob,
): Promise<PreparedSubmission<Item>> {
  const options = { ...given, jobsFolder: resolve(jobsFolder) }
  const limit = await readArrayLimit()
  const name = `bankwise-${label}-${randomBytes(4).toString('hex')}`
  const folder = new JobFolder(join(options.jobsFolder, name))
  const tasks = splitIntoChunks(items, options.perTask ?? ceilDiv(items.length, DEFAULT_MAX_TASKS))
  folder.create()
  tasks.forEach((task, index) =>
    folder.writeTask(index, {
      modelVersion: MODEL_VERSION,
      plugins: loadedPlugins(),
      jobs: task.map((item) => toJob(item, folder.path)),
    }),
  )
  const arrays = splitIntoChunks(tasks, limit).map(({ length }, index) => ({
    name: `${name}-${index}`,
    first: index * limit,
    count: length,
  }))
  return { folder: folder.path, options, arrays, tasks }
}

export async function submitArrays(
  outDir: string,
  { folder, options, arrays }: PreparedSubmission<unknown>,
): Promise<void> {
  const { script } = new JobFolder(folder)
  const program = [process.execPath, join(outDir, 'main', 'cli.js'), 'slurm-task', folder]
  for (const array of arrays)
    await submitArray(array, folder, options, [script, ...program, String(array.first)])
}

export async function cancelArrays({ arrays }: PreparedSubmission<unknown>): Promise<void> {
  for (const { name } of arrays) await cancelArray(name)
}

export interface TaskStatus<Item> {
  readonly items: readonly Item[]
  readonly state: 'waiting' | 'running' | 'ended'
  /** The reason to give for an item that the task ended without. */
  readonly explainMissingResult: () => string
}

/** Asks Slurm about each task of a submission. */
export async function readTaskStatuses<Item>(
  submission: PreparedSubmission<Item>,
): Promise<TaskStatus<Item>[]> {
  const { folder, arrays, tasks } = submission
  const live = await listLiveTasks(arrays.map(({ name }) => name))
  const states = new Map<string, TaskStatus<Item>['state']>(
    live.map(({ name, index, running }) => [`${name} ${index}`, running ? 'running' : 'waiting']),
  )
  return arrays.flatMap(({ name, first, count }) =>
    tasks.slice(first, first + count).map((items, index) => ({
      items,
      state: states.get(`${name} ${index}`) ?? 'ended',
      explainMissingResult: () => new JobFolder(folder).explainMissingResult(name, index),
    })),
  )
}
