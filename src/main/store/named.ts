import type { Database } from 'better-sqlite3'
import { keepIfWhole } from '../stored/damage'
import type { StoredType } from '../stored/restore'

/** The user's own accelerators or devices. Experiments refer to them by name, so none ever changes. */
export class NamedStore<T extends { readonly name: string }> {
  constructor(
    private readonly db: Database,
    private readonly table: 'accelerators' | 'devices',
    private readonly type: StoredType<T>,
  ) {}

  own(): T[] {
    return this.db
      .prepare<[], string>(`SELECT definition FROM ${this.table} ORDER BY name`)
      .pluck()
      .all()
      .flatMap((definition) => keepIfWhole(this.type, definition))
  }

  add(item: T): void {
    this.db.prepare(`INSERT INTO ${this.table} VALUES (?, ?)`).run(item.name, JSON.stringify(item))
  }

  remove(name: string): void {
    this.db.prepare(`DELETE FROM ${this.table} WHERE name = ?`).run(name)
  }
}
