// The part of the migration to schema 9 that gives experiments their own versions of accelerators and
// devices, projects their own styles, and traces several paths.

import type { Database } from 'better-sqlite3'
import { isTraceFault } from '../files/trace-faults'
import { STORED_SPEC } from '../stored/experiment'
import { STORED_ACCELERATOR } from '../stored/hardware'
import { keepIfWhole } from '../stored/columns'
import { STORED_POINT, STORED_SETTINGS } from '../stored/settings'
import { HardwareRecovery } from './recover-hardware'
import { VersionStore } from './versions'

const SCHEMA = `
  CREATE TABLE hardware_versions (
    kind TEXT NOT NULL, -- 'accelerators' or 'devices'
    reference TEXT NOT NULL COLLATE NOCASE, -- its name, @, and the start of the hash of its content
    definition TEXT NOT NULL,
    PRIMARY KEY (kind, reference)
  ) STRICT;

  CREATE TABLE hardware_pins (
    experiment_id INTEGER NOT NULL REFERENCES experiments ON DELETE CASCADE,
    kind TEXT NOT NULL,
    name TEXT NOT NULL COLLATE NOCASE, -- as the experiment has it
    reference TEXT NOT NULL COLLATE NOCASE, -- of the version that it stood for
    PRIMARY KEY (experiment_id, kind, name),
    FOREIGN KEY (kind, reference) REFERENCES hardware_versions
  ) STRICT;

  CREATE TABLE scheme_styles (
    project_id INTEGER NOT NULL REFERENCES projects ON DELETE CASCADE,
    name TEXT NOT NULL, -- of a scheme that is not bundled
    number INTEGER NOT NULL, -- it picks the colour, the hatching and the marker
    PRIMARY KEY (project_id, name)
  ) STRICT;
  INSERT INTO scheme_styles SELECT DISTINCT project_id, scheme, number
    FROM runs JOIN experiments ON experiments.id = experiment_id JOIN own_schemes ON own_schemes.name = scheme;
  DROP TABLE own_schemes;

  CREATE TABLE trace_paths (
    id INTEGER PRIMARY KEY, -- the copies are tried in this order
    sha256 TEXT NOT NULL,
    path TEXT NOT NULL,
    UNIQUE (sha256, path)
  ) STRICT;
  WITH readable AS MATERIALIZED (
    SELECT definition FROM workloads
    WHERE iif(json_valid(definition), definition ->> 'kind' IN ('trace', 'mix'), 0) ORDER BY stored_at
  )
  INSERT OR IGNORE INTO trace_paths (sha256, path)
    SELECT definition ->> 'sha256', definition ->> 'path' FROM readable
    UNION ALL SELECT value ->> 'sha256', value ->> 'path' FROM readable, json_each(definition, '$.traces');
`

/** Damaged rows are passed over, as one must not keep the data folder shut. */
function pinHardware(db: Database): void {
  const versions = new VersionStore(db)
  const presets = db
    .prepare<[], string>('SELECT definition FROM accelerators')
    .pluck()
    .all()
    .flatMap((definition) => keepIfWhole(STORED_ACCELERATOR, definition))
  const selectRuns = db.prepare<[string], { point: string; settings: string }>(
    'SELECT point, settings FROM runs WHERE experiment_id = ? ORDER BY id',
  )
  const experiments = db
    .prepare<[], { id: string; spec: string }>(
      'SELECT CAST(id AS TEXT) AS id, spec FROM experiments',
    )
    .all()
  for (const experiment of experiments) {
    const [spec] = keepIfWhole(STORED_SPEC, experiment.spec)
    if (!spec) continue
    const recovery = new HardwareRecovery(versions, experiment.id, spec, presets)
    for (const run of selectRuns.all(experiment.id)) {
      const [point] = keepIfWhole(STORED_POINT, run.point)
      const [settings] = keepIfWhole(STORED_SETTINGS, run.settings)
      if (point && settings) recovery.addRun(point, settings)
    }
  }
}

/** A run that was refused because its trace was missing becomes one that failed, which `resume` does again. */
function reopenRunsOfMissingTraces(db: Database): void {
  const refused = db
    .prepare<[], { id: number; error: string | null }>(
      `SELECT id, error FROM runs WHERE status = 'refused'`,
    )
    .all()
  const reopen = db.prepare(`UPDATE runs SET status = 'failed' WHERE id = ?`)
  for (const { id, error } of refused) if (isTraceFault(error)) reopen.run(id)
}

export function referByContent(db: Database): void {
  db.exec(SCHEMA)
  pinHardware(db)
  reopenRunsOfMissingTraces(db)
}
