import type { Database } from 'better-sqlite3'
import { Registry } from '../../sim/base/registry'
import { ACCELERATORS, type Preset } from '../../sim/chip/accelerator'
import { STORED_ACCELERATOR } from '../stored/hardware'
import { NamedStore } from './named'

export class AcceleratorStore extends NamedStore<Preset> {
  constructor(db: Database) {
    super(db, 'accelerators', STORED_ACCELERATOR)
  }

  /** The bundled accelerators and the user's own. A saved one keeps its name if a later release bundles a namesake. */
  all(): Registry<Preset> {
    const saved = new Registry(ACCELERATORS.kind, this.own())
    const bundled = ACCELERATORS.entries.filter(({ name }) => !saved.find(name))
    return new Registry(saved.kind, [...bundled, ...saved.entries])
  }
}
