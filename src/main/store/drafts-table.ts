import type { Database } from 'better-sqlite3'

export function createDraftsTable(db: Database): void {
  db.exec(`
    CREATE TABLE drafts (
      project_id INTEGER NOT NULL REFERENCES projects ON DELETE CASCADE,
      key TEXT NOT NULL, -- 'new', the id of the experiment that it changes, or a random name
      text TEXT NOT NULL, -- YAML as it was typed, valid or not
      writer TEXT NOT NULL, -- the page that wrote it last
      changed_at TEXT NOT NULL,
      PRIMARY KEY (project_id, key)
    ) STRICT;
  `)
}
