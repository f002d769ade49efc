import type { Database } from 'better-sqlite3'
import type { Project } from '../../shared/records'
import { InputError } from '../../sim/base/errors'
import { suggest } from '../../sim/base/registry'

const SELECT = 'SELECT CAST(id AS TEXT) AS id, name FROM projects'

export class ProjectStore {
  constructor(private readonly db: Database) {}

  list(): Project[] {
    return this.db.prepare<[], Project>(`${SELECT} ORDER BY name`).all()
  }

  get(id: string): Project {
    const project = this.db.prepare<[string], Project>(`${SELECT} WHERE projects.id = ?`).get(id)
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
    throw new InputError(
      `No project is named "${nameOrId}".${suggest(
        nameOrId,
        all.map(({ name }) => name),
      )}`,
    )
  }

  create(name: string, reuse: boolean): Project {
    const byName = this.db.prepare<[string], Project>(`${SELECT} WHERE name = ?`)
    const insert = this.db.prepare('INSERT INTO projects (name, created_at) VALUES (?, ?)')
    return this.db
      .transaction(() => {
        if (!byName.get(name)) insert.run(name, new Date().toISOString())
        else if (!reuse)
          throw new InputError(`A project named "${name}" exists. Choose another name.`)
        return byName.get(name)!
      })
      .immediate()
  }
}
