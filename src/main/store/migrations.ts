import type { Database } from 'better-sqlite3'
import { referByContent } from './refer-by-content'
import { createDraftsTable } from './drafts-table'
import { addHistory } from './add-history'
import { fillRanksNeeded, referToExperimentsById } from './upgrades'

/** SQL, or a function where SQL cannot say it. */
export type Migration = string | ((db: Database) => void)

/**
 * The schema's history; the database's `user_version` counts how many of these it has had. Add to
 * the end, and never change one that was released. When a type in `../stored` gains an upgrade, a
 * migration here must apply it to every row, as the store takes all that it reads to be current.
 */
export const MIGRATIONS: readonly Migration[] = [
  `
  CREATE TABLE projects (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE COLLATE NOCASE,
    created_at TEXT NOT NULL
  ) STRICT;

  CREATE TABLE workloads (
    hash TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    file_name TEXT, -- NULL for a bundled network or a pattern
    definition TEXT NOT NULL,
    stored_at TEXT NOT NULL
  ) STRICT;

  CREATE TABLE experiments (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    project_id INTEGER NOT NULL REFERENCES projects,
    name TEXT NOT NULL,
    spec TEXT NOT NULL,
    created_at TEXT NOT NULL,
    heartbeat_ms INTEGER NOT NULL -- when the process that runs it last showed life
  ) STRICT;

  CREATE TABLE results (
    key TEXT PRIMARY KEY, -- a hash of the workload, the settings and the model's version
    model_version INTEGER NOT NULL,
    product_version TEXT NOT NULL,
    metrics TEXT NOT NULL,
    notes TEXT NOT NULL,
    layers TEXT NOT NULL
  ) STRICT;

  CREATE TABLE rank_needs (
    key TEXT PRIMARY KEY, -- as for a result, before the ranks are set
    ranks INTEGER NOT NULL
  ) STRICT;

  CREATE TABLE runs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    experiment_id INTEGER NOT NULL REFERENCES experiments,
    comparison INTEGER NOT NULL,
    workload TEXT NOT NULL,
    workload_hash TEXT NOT NULL REFERENCES workloads,
    scheme TEXT NOT NULL,
    point TEXT NOT NULL,
    settings TEXT NOT NULL,
    status TEXT NOT NULL DEFAULT 'queued',
    progress REAL NOT NULL DEFAULT 0,
    error TEXT,
    result_key TEXT REFERENCES results,
    cached INTEGER NOT NULL DEFAULT 0
  ) STRICT;
  CREATE INDEX runs_by_experiment ON runs (experiment_id);
  `,
  `
  ALTER TABLE results ADD COLUMN detail TEXT; -- toggles, banks and mapping, where the engine ran
  `,
  `
  CREATE TABLE masks (
    hash TEXT PRIMARY KEY,
    definition TEXT NOT NULL -- its file's name, its shape and its bits
  ) STRICT;
  `,
  `
  CREATE TABLE accelerators (
    name TEXT PRIMARY KEY COLLATE NOCASE,
    definition TEXT NOT NULL
  ) STRICT;
  `,
  `
  ALTER TABLE results ADD COLUMN search TEXT; -- the finalists and the finds, where a part was searched
  `,
  `
  ALTER TABLE experiments ADD COLUMN owner TEXT; -- the process that has its runs, or 'slurm'
  ALTER TABLE experiments ADD COLUMN started_ms INTEGER; -- when they were last queued
  ALTER TABLE experiments ADD COLUMN started_runs INTEGER; -- and how many that were

  -- A summary of an experiment reads nothing else.
  DROP INDEX runs_by_experiment;
  CREATE INDEX runs_by_experiment ON runs (experiment_id, status, workload, scheme, progress);

  CREATE TABLE claims (
    key TEXT PRIMARY KEY, -- of a result that some process is working on
    owner TEXT NOT NULL,
    heartbeat_ms INTEGER NOT NULL
  ) STRICT;

  CREATE TABLE submissions (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    experiment_id INTEGER NOT NULL REFERENCES experiments,
    definition TEXT NOT NULL, -- its folder, its options, its job arrays and the runs of each task
    open INTEGER NOT NULL DEFAULT 1 -- until all its tasks have ended and their results are in
  ) STRICT;
  `,
  `
  ALTER TABLE projects ADD COLUMN notes TEXT NOT NULL DEFAULT '';
  ALTER TABLE projects ADD COLUMN tags TEXT NOT NULL DEFAULT '[]';
  ALTER TABLE projects ADD COLUMN state TEXT NOT NULL DEFAULT 'active';
  ALTER TABLE projects ADD COLUMN former_name TEXT; -- of a deleted one, which frees its name
  ALTER TABLE projects ADD COLUMN opened_ms INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE experiments ADD COLUMN notes TEXT NOT NULL DEFAULT '';
  ALTER TABLE experiments ADD COLUMN tags TEXT NOT NULL DEFAULT '[]';
  ALTER TABLE experiments ADD COLUMN state TEXT NOT NULL DEFAULT 'active';

  CREATE TABLE saved (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    project_id INTEGER NOT NULL REFERENCES projects,
    name TEXT NOT NULL,
    definition TEXT NOT NULL, -- a view or a figure
    deleted INTEGER NOT NULL DEFAULT 0
  ) STRICT;

  CREATE TABLE devices (
    name TEXT PRIMARY KEY COLLATE NOCASE,
    definition TEXT NOT NULL
  ) STRICT;

  CREATE TABLE own_schemes (
    number INTEGER PRIMARY KEY, -- it picks the colour
    name TEXT NOT NULL UNIQUE
  ) STRICT;
  INSERT INTO own_schemes (name) SELECT scheme FROM runs WHERE scheme NOT IN (
    'romanet', 'smartshuttle', 'smartshuttle-searched', 'rbc', 'brc', 'xor', 'minimalist', 'bit-reversal', 'dream',
    'dream-online', 'nnamc', 'dasc', 'drmap', 'drmaps', 'deepopt', 'rolling', 'autoopt', 'best'
  ) GROUP BY scheme ORDER BY min(id);
  `,
  (db) => {
    db.exec(`
      ALTER TABLE results ADD COLUMN tuning TEXT; -- the settings tried and the one kept, where a scheme was tuned
      ALTER TABLE runs ADD COLUMN ranks_needed INTEGER; -- alone; its settings have those of its comparison
    `)
    fillRanksNeeded(db)
    referToExperimentsById(db)
  },
  (db) => {
    db.exec(`
      ALTER TABLE experiments ADD COLUMN source TEXT; -- its YAML as it was written, with the comments
    `)
    referByContent(db)
    createDraftsTable(db)
    addHistory(db)
  },
]
