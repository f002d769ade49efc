import type { Database } from 'better-sqlite3'

/** What an experiment holds, found without loading its runs, of which there may be many. */
export class ContentStore {
  constructor(private readonly db: Database) {}

  listWorkloadHashes(experimentId: string): string[] {
    return this.db
      .prepare<[string], string>('SELECT DISTINCT workload_hash FROM runs WHERE experiment_id = ?')
      .pluck()
      .all(experimentId)
  }

  /** Roughly the bytes that the runs and their results take. A result that runs share counts for each. */
  measureRuns(experimentId: string): number {
    return this.db
      .prepare<[string], number>(
        `SELECT total(octet_length(settings)) + total(octet_length(metrics)) + total(octet_length(layers))
         FROM runs LEFT JOIN results ON key = result_key WHERE experiment_id = ?`,
      )
      .pluck()
      .get(experimentId)!
  }
}
