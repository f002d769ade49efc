import type { Database } from 'better-sqlite3'
import { isSameName } from '../../sim/experiment/hardware-names'
import { keepIfWhole } from '../stored/columns'
import type { StoredType } from '../stored/restore'

/** The user's own accelerators or devices. They may change, as an experiment keeps the version that it had. */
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

  find(name: string): T | undefined {
    return this.own().find((item) => isSameName(item.name, name))
  }

  add(item: T): void {
    this.db.prepare(`INSERT INTO ${this.table} VALUES (?, ?)`).run(item.name, JSON.stringify(item))
  }

  remove(name: string): void {
    this.db.prepare(`DELETE FROM ${this.table} WHERE name = ?`).run(name)
  }
}
