import type { Database } from 'better-sqlite3'

/** Adds the history of studies and searches, and the list of results that are to be checked. */
export function addHistory(db: Database): void {
  db.exec(`
    CREATE TABLE jobs (
      id TEXT PRIMARY KEY,
      kind TEXT NOT NULL,
      title TEXT NOT NULL,
      executor TEXT NOT NULL,
      status TEXT NOT NULL DEFAULT 'running',
      progress REAL NOT NULL DEFAULT 0,
      error TEXT,
      created_at TEXT NOT NULL,
      model_version INTEGER NOT NULL,
      product_version TEXT NOT NULL,
      owner TEXT NOT NULL, -- the process that started it
      heartbeat_ms INTEGER NOT NULL,
      deleted INTEGER NOT NULL DEFAULT 0,
      request TEXT NOT NULL,
      result TEXT
    ) STRICT;

    CREATE TABLE job_results (
      job_id TEXT NOT NULL REFERENCES jobs ON DELETE CASCADE,
      result_key TEXT NOT NULL, -- of a run that the job did or reused, and would reuse again
      PRIMARY KEY (job_id, result_key)
    ) STRICT, WITHOUT ROWID;

    -- Bankwise never updates a result, so one that was updated is checked before it is used.
    CREATE TABLE unchecked_results (key TEXT PRIMARY KEY) STRICT, WITHOUT ROWID;
    INSERT INTO unchecked_results SELECT key FROM results;
    CREATE TRIGGER result_updated AFTER UPDATE ON results
    BEGIN INSERT OR IGNORE INTO unchecked_results VALUES (new.key); END;

    CREATE INDEX runs_by_result ON runs (result_key);
  `)
}
