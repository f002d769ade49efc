import type { Database } from 'better-sqlite3'
import { type KnownExperiment, upgradeExperimentNames } from '../../shared/api/named-experiments'
import { freeName } from '../../shared/records/labels'
import type { Definition, Saved } from '../../shared/api/saved'
import { InputError } from '../../sim/base/errors'
import { keepIfWhole } from '../stored/columns'
import { STORED_DEFINITION } from '../stored/definition'

/** The experiments that these runs belong to. */
export function findExperimentsOfRuns(db: Database, runs: readonly string[]): KnownExperiment[] {
  return db
    .prepare<[string], KnownExperiment>(
      `SELECT CAST(id AS TEXT) AS id, name, CAST(id AS TEXT) AS formerId FROM experiments
       WHERE id IN (SELECT experiment_id FROM runs WHERE id IN (SELECT value FROM json_each(?)))`,
    )
    .all(JSON.stringify(runs))
}

/** The views and figures of projects. */
export class SavedStore {
  constructor(private readonly db: Database) {}

  /** A project's views and figures, the oldest first. */
  of(projectId: string, withDeleted = false): Saved[] {
    return this.select('project_id = ?', projectId).filter(({ deleted }) => withDeleted || !deleted)
  }

  get(id: string): Saved {
    const [saved] = this.select('saved.id = ?', id)
    if (!saved) throw new InputError(`There is no saved view or figure ${id}.`)
    return saved
  }

  /** Replaces each "name (id)" of an experiment, which a program may still give, with a reference by id. */
  upgrade<Given extends Definition>(definition: Given): Given {
    return upgradeExperimentNames(definition, (runs) => findExperimentsOfRuns(this.db, runs))
  }

  /** Saves a view or a figure. A name that is taken gets a number. */
  add(projectId: string, name: string, definition: Definition): Saved {
    const taken = this.of(projectId).filter((each) => each.definition.kind === definition.kind)
    const { lastInsertRowid } = this.db
      .prepare('INSERT INTO saved (project_id, name, definition) VALUES (?, ?, ?)')
      .run(
        projectId,
        freeName(
          name,
          taken.map((each) => each.name),
        ),
        JSON.stringify(definition),
      )
    return this.get(String(lastInsertRowid))
  }

  update(
    id: string,
    changes: { [Key in 'name' | 'definition' | 'deleted']?: Saved[Key] | undefined },
  ): void {
    const before = this.get(id)
    const { name = before.name, definition = before.definition, deleted = before.deleted } = changes
    this.db
      .prepare('UPDATE saved SET name = ?, definition = ?, deleted = ? WHERE id = ?')
      .run(name, JSON.stringify(definition), Number(deleted), id)
  }

  removeDeleted(): void {
    this.db.prepare('DELETE FROM saved WHERE deleted').run()
  }

  private select(condition: string, value: string): Saved[] {
    return this.db
      .prepare<
        [string],
        Pick<Saved, 'id' | 'projectId' | 'name'> & { definition: string; deleted: number }
      >(
        `SELECT CAST(id AS TEXT) AS id, CAST(project_id AS TEXT) AS projectId, name, definition, deleted
         FROM saved WHERE ${condition} ORDER BY saved.id`,
      )
      .all(value)
      .flatMap((row) =>
        keepIfWhole(STORED_DEFINITION, row.definition).map((definition) => ({
          ...row,
          definition,
          deleted: row.deleted === 1,
        })),
      )
  }
}
