import type { Database } from 'better-sqlite3'
import { freeName, type LabelChanges } from '../../shared/records/labels'
import type { Project } from '../../shared/records/records'
import { InputError } from '../../sim/base/errors'
import { suggest } from '../../sim/base/registry'
import { parseLabels, type Stored } from './labels'

export class ProjectStore {
  constructor(private readonly db: Database) {}

  /** The projects, sorted by name. Those that are still being imported are left out. */
  list(withDeleted = false): Project[] {
    return this.select(
      `WHERE (? AND former_name IS NOT NULL) OR state <> 'deleted' ORDER BY 2 COLLATE NOCASE`,
      Number(withDeleted),
    )
  }

  /** The active projects that were opened or given an experiment last. */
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
    throw new InputError(`No project is named "${nameOrId}".${suggest(nameOrId, this.listNames())}`)
  }

  create(name: string, reuse: boolean): Project {
    return this.db
      .transaction(() => {
        const namesake = this.findByName(name)
        if (namesake && !reuse) throw createNameTakenError(name)
        if (!namesake)
          this.db
            .prepare('INSERT INTO projects (name, created_at) VALUES (?, ?)')
            .run(name, new Date().toISOString())
        return this.findByName(name)!
      })
      .immediate()
  }

  /** Creates a project under this name or, if that is taken, under a numbered one. */
  createAnother(name: string): Project {
    return this.create(freeName(name, this.listNames()), false)
  }

  update(id: string, changes: LabelChanges): void {
    const before = this.get(id)
    const { notes = before.notes, tags = before.tags, state = before.state } = changes
    const wanted = changes.name ?? before.name
    const name = before.state === 'deleted' ? freeName(wanted, this.listNames()) : wanted
    if ((this.findByName(name)?.id ?? id) !== id) throw createNameTakenError(name)
    // A deleted project frees its name, and takes one that starts with a space, as no user's does.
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

  /** Removes a project, which must have no experiments. */
  remove(id: string): void {
    this.db.prepare('DELETE FROM saved WHERE project_id = ?').run(id)
    this.db.prepare('DELETE FROM projects WHERE id = ?').run(id)
  }

  private listNames(): string[] {
    return this.list().map(({ name }) => name)
  }

  private findByName(name: string): Project | undefined {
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

function createNameTakenError(name: string): InputError {
  return new InputError(`A project named "${name}" exists. Choose another name.`)
}
