import type { Database } from 'better-sqlite3'
import { freeName, type LabelChanges } from '../../shared/api/labels'
import type { Project } from '../../shared/api/records'
import { InputError } from '../../sim/base/errors'
import { suggest } from '../../sim/base/registry'
import { parseLabels, type Stored } from './labels'

export class ProjectStore {
  constructor(private readonly db: Database) {}

  /** By name. */
  list(withDeleted = false): Project[] {
    return this.select(
      `WHERE ? OR state <> 'deleted' ORDER BY 2 COLLATE NOCASE`,
      Number(withDeleted),
    )
  }

  /** Those that were opened or given an experiment last. */
  recent(count: number): Project[] {
    return this.select(
      `WHERE state = 'active' ORDER BY opened_ms DESC,
         (SELECT max(id) FROM experiments WHERE project_id = projects.id) DESC LIMIT ?`,
      count,
    )
  }

  get(id: string): Project {
    const [project] = this.select('WHERE projects.id = ?', id)
    if (!project) throw new InputError(`There is no project ${id}.`)
    return project
  }

  /** The project with this name or, failing that, with this id. */
  find(nameOrId: string): Project {
    const all = this.list()
    const project =
      all.find(({ name }) => name.toLowerCase() === nameOrId.trim().toLowerCase()) ??
      all.find(({ id }) => id === nameOrId)
    if (project) return project
    throw new InputError(`No project is named "${nameOrId}".${suggest(nameOrId, this.names())}`)
  }

  create(name: string, reuse: boolean): Project {
    return this.db
      .transaction(() => {
        const namesake = this.named(name)
        if (namesake && !reuse) throw taken(name)
        if (!namesake)
          this.db
            .prepare('INSERT INTO projects (name, created_at) VALUES (?, ?)')
            .run(name, new Date().toISOString())
        return this.named(name)!
      })
      .immediate()
  }

  /** Under this name or, if that is taken, under a numbered one. */
  createAnother(name: string): Project {
    return this.create(freeName(name, this.names()), false)
  }

  update(id: string, changes: LabelChanges): void {
    const before = this.get(id)
    const { notes = before.notes, tags = before.tags, state = before.state } = changes
    const wanted = changes.name ?? before.name
    const name = before.state === 'deleted' ? freeName(wanted, this.names()) : wanted
    if ((this.named(name)?.id ?? id) !== id) throw taken(name)
    // No name of a user's starts with a space.
    const names = state === 'deleted' ? [` ${id}`, wanted] : [name, null]
    this.db
      .prepare(
        'UPDATE projects SET name = ?, former_name = ?, notes = ?, tags = ?, state = ? WHERE id = ?',
      )
      .run(...names, notes, JSON.stringify(tags), state, id)
  }

  visit(id: string): void {
    this.db.prepare('UPDATE projects SET opened_ms = ? WHERE id = ?').run(Date.now(), id)
  }

  /** It must be empty. */
  remove(id: string): void {
    this.db.prepare('DELETE FROM saved WHERE project_id = ?').run(id)
    this.db.prepare('DELETE FROM projects WHERE id = ?').run(id)
  }

  private names(): string[] {
    return this.list().map(({ name }) => name)
  }

  private named(name: string): Project | undefined {
    return this.select('WHERE projects.name = ?', name)[0]
  }

  private select(rest: string, value: string | number): Project[] {
    return this.db
      .prepare<[string | number], Stored<Project>>(
        `SELECT CAST(id AS TEXT) AS id, coalesce(former_name, name) AS name, notes, tags, state FROM projects ${rest}`,
      )
      .all(value)
      .map(parseLabels)
  }
}

function taken(name: string): InputError {
  return new InputError(`A project named "${name}" exists. Choose another name.`)
}
