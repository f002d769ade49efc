import { readdirSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import type { Workload } from '../../sim/workload/workload'
import { makeFolder, replaceFile } from '../files/output'
import type { Fate, Member } from '../jobs/in-process'
import type { PluginSource } from '../plugins/load'
import { hashValue } from '../store/hash'
import type { Job } from '../store/runs'

export type TaskJob = Job & Member

/** All that a task needs, besides its workloads. */
export interface TaskFile {
  readonly modelVersion: number
  readonly plugins: readonly PluginSource[]
  readonly comparisons: readonly (readonly TaskJob[])[]
}

/** What became of one run. A result that is stored already is left out. */
export type Outcome = Pick<Job, 'id' | 'workloadHash' | 'settings'> & Fate

/** The job script has no text of the user's. It runs its arguments. */
const SCRIPT = '#!/bin/sh\nexec "$@"\n'

/** The files of one submission. They are all that the nodes and the data folder share. */
export class JobFolder {
  constructor(readonly path: string) {}

  get script(): string {
    return join(this.path, 'task.sh')
  }

  create(): void {
    for (const name of ['tasks', 'workloads', 'results', 'logs']) makeFolder(join(this.path, name))
    replaceFile(this.script, Buffer.from(SCRIPT))
  }

  writeTask(index: number, task: TaskFile): void {
    this.write('tasks', index, task)
  }

  task(index: number): TaskFile {
    return this.read('tasks', index)
  }

  writeWorkload(hash: string, workload: Workload): void {
    this.write('workloads', hash, workload)
  }

  workload(hash: string): Workload {
    return this.read('workloads', hash)
  }

  writeOutcome(outcome: Outcome, productVersion: string, modelVersion: number): void {
    this.write('results', outcome.id, { outcome, productVersion, modelVersion })
  }

  /** The ids of the runs that have left one. */
  outcomes(): string[] {
    try {
      return readdirSync(join(this.path, 'results')).flatMap(
        (name) => /^(\d+)\.json$/.exec(name)?.[1] ?? [],
      )
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return []
      throw error
    }
  }

  /** Absent if it is cut short or damaged. */
  outcome(
    id: string,
  ): { outcome: Outcome; productVersion: string; modelVersion: number } | undefined {
    try {
      return this.read('results', id)
    } catch {
      return undefined
    }
  }

  forget(id: string): void {
    rmSync(join(this.path, 'results', `${id}.json`), { force: true })
  }

  /** The last line that a task or Slurm wrote. */
  lastWords(array: string, index: number): string | undefined {
    try {
      return (
        readFileSync(join(this.path, 'logs', `${array}-${index}.log`), 'utf8')
          .trim()
          .split('\n')
          .at(-1)
          ?.slice(0, 500) || undefined
      )
    } catch {
      return undefined
    }
  }

  private write(kind: string, name: string | number, content: unknown): void {
    replaceFile(
      join(this.path, kind, `${name}.json`),
      Buffer.from(JSON.stringify({ sha256: hashValue(content), content })),
    )
  }

  private read<T>(kind: string, name: string | number): T {
    const path = join(this.path, kind, `${name}.json`)
    const { sha256, content } = JSON.parse(readFileSync(path, 'utf8')) as {
      sha256: string
      content: T
    }
    if (hashValue(content) !== sha256) throw new Error(`${path} is damaged.`)
    return content
  }
}
