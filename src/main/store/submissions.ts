import type { Database } from 'better-sqlite3'
import type { SlurmOptions } from '../../shared/api/slurm'
import { keepIfWhole } from '../stored/columns'
import { STORED_SUBMISSION } from '../stored/experiment'

/** Some runs of an experiment, as they were given to Slurm. */
export interface Submission {
  readonly folder: string
  readonly options: SlurmOptions
  /** Slurm's job arrays. Each has a unique name, and `count` tasks from the index `first`. */
  readonly arrays: readonly {
    readonly name: string
    readonly first: number
    readonly count: number
  }[]
  /** The ids of each task's runs. */
  readonly tasks: readonly (readonly string[])[]
}

export interface StoredSubmission extends Submission {
  readonly id: number
  /** Whether any of its tasks may still be in Slurm's queue. */
  readonly open: boolean
}

export class SubmissionStore {
  constructor(private readonly db: Database) {}

  add(experimentId: string, submission: Submission): void {
    this.db
      .prepare('INSERT INTO submissions (experiment_id, definition) VALUES (?, ?)')
      .run(experimentId, JSON.stringify(submission))
  }

  /** An experiment's submissions, the oldest first. */
  list(experimentId: string): StoredSubmission[] {
    return this.db
      .prepare<[string], { id: number; open: number; definition: string }>(
        'SELECT id, open, definition FROM submissions WHERE experiment_id = ? ORDER BY id',
      )
      .all(experimentId)
      .flatMap(({ id, open, definition }) =>
        keepIfWhole(STORED_SUBMISSION, definition).map((each) => ({
          ...each,
          id,
          open: open === 1,
        })),
      )
  }

  close(id: number): void {
    this.db.prepare('UPDATE submissions SET open = 0 WHERE id = ?').run(id)
  }
}
