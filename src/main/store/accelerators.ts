import type { Database } from 'better-sqlite3'
import { Registry } from '../../sim/base/registry'
import { ACCELERATORS, type Preset } from '../../sim/chip/accelerator'

/** The accelerators that the user saved. Experiments refer to them by name, so none ever changes. */
export class AcceleratorStore {
  constructor(private readonly db: Database) {}

  /** With the bundled ones. A saved one keeps its name if a later release bundles a namesake. */
  all(): Registry<Preset> {
    const saved = new Registry(
      ACCELERATORS.kind,
      this.db
        .prepare<[], string>('SELECT definition FROM accelerators ORDER BY name')
        .pluck()
        .all()
        .map((definition) => JSON.parse(definition) as Preset),
    )
    const bundled = ACCELERATORS.entries.filter(({ name }) => !saved.find(name))
    return new Registry(saved.kind, [...bundled, ...saved.entries])
  }

  add(preset: Preset): void {
    this.db
      .prepare('INSERT INTO accelerators VALUES (?, ?)')
      .run(preset.name, JSON.stringify(preset))
  }
}
