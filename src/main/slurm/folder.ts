import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { deserialize, serialize } from 'node:v8'
import { makeFolder, replaceFile } from '../files/output'
import type { JobMessage, JobOutcome } from '../jobs/job'
import type { PluginSource } from '../plugins/source'

export interface TaskJob extends JobMessage {
  /** Names the files of its progress and outcome. A job without one leaves files of its own. */
  readonly id?: string
}

/** What one task of an array does. */
export interface Task {
  readonly modelVersion: number
  readonly plugins: readonly PluginSource[]
  readonly jobs: readonly TaskJob[]
}

/** The job script has no text of the user's. It runs its arguments. */
const SCRIPT = '#!/bin/sh\nexec "$@"\n'
const CHECKSUM_BYTES = 32

function checksum(bytes: Uint8Array): Buffer {
  return createHash('sha256').update(bytes).digest()
}

/** The names in a folder, of which there are none if it is gone. */
export function listFiles(folder: string): string[] {
  try {
    return readdirSync(folder)
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return []
    throw error
  }
}

/**
 * The files of one submission, which are all that the nodes and the submitting process share.
 * Values are serialised as between threads, so typed arrays and infinities arrive unchanged.
 */
export class JobFolder {
  constructor(readonly path: string) {}

  get script(): string {
    return join(this.path, 'task.sh')
  }

  create(): void {
    for (const name of ['tasks', 'progress', 'outcomes', 'logs']) makeFolder(join(this.path, name))
    replaceFile(this.script, Buffer.from(SCRIPT))
  }

  writeTask(index: number, task: Task): void {
    this.write('tasks', String(index), task)
  }

  hasTask(index: number): boolean {
    return existsSync(join(this.path, 'tasks', String(index)))
  }

  readTask(index: number): Task {
    return this.read('tasks', String(index))
  }

  writeProgress(id: string, fraction: number): void {
    this.write('progress', id, fraction)
  }

  readProgress(id: string): number | undefined {
    return this.readIfWhole('progress', id)
  }

  writeOutcome(id: string, outcome: JobOutcome<unknown>): void {
    this.write('outcomes', id, outcome)
  }

  /** Reads a job's outcome and removes its files. There is none yet if its file is missing or damaged. */
  takeOutcome(id: string): JobOutcome<unknown> | undefined {
    const outcome = this.readIfWhole<JobOutcome<unknown>>('outcomes', id)
    if (!outcome) return undefined
    for (const part of ['progress', 'outcomes']) rmSync(join(this.path, part, id), { force: true })
    return outcome
  }

  /** The ids of the jobs that have started, and whose outcome has not been taken. */
  listStartedJobs(): string[] {
    return listFiles(join(this.path, 'progress'))
  }

  /** Why a task left no result: the last line that it or Slurm wrote. */
  explainMissingResult(array: string, index: number): string {
    const line = this.readLog(array, index).trim().split('\n').at(-1)?.slice(0, 500)
    return `Its Slurm task ended without a result${line ? `: ${line}` : ', and left no log.'}`
  }

  private readLog(array: string, index: number): string {
    try {
      return readFileSync(join(this.path, 'logs', `${array}-${index}.log`), 'utf8')
    } catch {
      return ''
    }
  }

  private write(part: string, name: string, content: unknown): void {
    const bytes = serialize(content)
    replaceFile(join(this.path, part, name), Buffer.concat([checksum(bytes), bytes]))
  }

  private read<T>(part: string, name: string): T {
    const path = join(this.path, part, name)
    const file = readFileSync(path)
    const bytes = file.subarray(CHECKSUM_BYTES)
    if (!checksum(bytes).equals(file.subarray(0, CHECKSUM_BYTES)))
      throw new Error(`${path} is damaged.`)
    return deserialize(bytes) as T
  }

  private readIfWhole<T>(part: string, name: string): T | undefined {
    try {
      return this.read(part, name)
    } catch {
      return undefined
    }
  }
}
