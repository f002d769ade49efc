import { readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { version } from '../../../package.json'
import { MODEL_VERSION } from '../../sim/run/model-version'
import type { Workload } from '../../sim/workload/workload'
import { makeFolder, replaceFile } from '../files/output'
import type { RunOutcome } from '../jobs/comparison'
import type { KnownRanks } from '../jobs/ranks'
import { hashValue } from '../store/hash'
import type { QueuedRun } from '../store/runs'
import { listFiles, type Task } from './folder'

/** How one run ended, and the versions of what ran it. */
export interface OutcomeFile {
  readonly outcome: Pick<QueuedRun, 'id' | 'workloadHash' | 'settings'> & RunOutcome
  readonly productVersion: string
  readonly modelVersion: number
}

/** A task as earlier releases wrote it, with comparisons in place of jobs. */
interface LegacyTask extends Omit<Task, 'jobs'> {
  readonly comparisons: readonly (readonly (QueuedRun & KnownRanks)[])[]
}

/**
 * An experiment's files in the folder of a submission: its workloads, and a result for each run.
 * They are checksummed JSON, since a later release may collect them.
 */
export class RunFiles {
  constructor(private readonly path: string) {}

  create(): void {
    for (const name of ['workloads', 'results']) makeFolder(join(this.path, name))
  }

  writeWorkload(hash: string, workload: Workload): void {
    this.write('workloads', hash, workload)
  }

  readWorkload(hash: string): Workload {
    return this.read('workloads', hash)
  }

  writeOutcome(outcome: OutcomeFile['outcome']): void {
    const file: OutcomeFile = { outcome, productVersion: version, modelVersion: MODEL_VERSION }
    this.write('results', outcome.id, file)
  }

  /** The ids of the runs that have left an outcome. */
  listOutcomes(): string[] {
    const names = listFiles(join(this.path, 'results'))
    return names.flatMap((name) => /^(\d+)\.json$/.exec(name)?.[1] ?? [])
  }

  /** There is none if its file is cut short or damaged. */
  readOutcome(id: string): OutcomeFile | undefined {
    try {
      return this.read('results', id)
    } catch {
      return undefined
    }
  }

  removeOutcome(id: string): void {
    rmSync(join(this.path, 'results', `${id}.json`), { force: true })
  }

  readLegacyTask(index: number): LegacyTask {
    return this.read('tasks', String(index))
  }

  private write(part: string, name: string, content: unknown): void {
    replaceFile(
      join(this.path, part, `${name}.json`),
      Buffer.from(JSON.stringify({ sha256: hashValue(content), content })),
    )
  }

  private read<T>(part: string, name: string): T {
    const path = join(this.path, part, `${name}.json`)
    const { sha256, content } = JSON.parse(readFileSync(path, 'utf8')) as {
      sha256: string
      content: T
    }
    if (hashValue(content) !== sha256) throw new Error(`${path} is damaged.`)
    return content
  }
}
