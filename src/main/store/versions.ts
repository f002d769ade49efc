import type { Database } from 'better-sqlite3'
import type { Preset } from '../../sim/chip/accelerator'
import type { Device } from '../../sim/dram/standards/device'
import { type HardwareKind, writeReference } from '../../sim/experiment/hardware-names'
import { STORED_ACCELERATOR, STORED_DEVICE } from '../stored/hardware'
import { restoreColumn } from '../stored/columns'
import type { StoredType } from '../stored/restore'
import { hashValue } from './hash'

export interface Hardware {
  readonly accelerators: Preset
  readonly devices: Device
}

const STORED_TYPES: { readonly [Kind in HardwareKind]: StoredType<Hardware[Kind]> } = {
  accelerators: STORED_ACCELERATOR,
  devices: STORED_DEVICE,
}

/** What one name in an experiment stood for when the experiment was made. */
export interface Pin {
  readonly kind: HardwareKind
  /** As the experiment has it. */
  readonly name: string
  readonly reference: string
}

/** The reference to this version of an accelerator or a device. A description reaches no run, and is no part of it. */
export function referToVersion(item: Hardware[HardwareKind]): string {
  return writeReference(item.name, hashValue({ ...item, description: undefined }))
}

/** Every version of an accelerator or a device that an experiment has had. None ever changes. */
export class VersionStore {
  constructor(private readonly db: Database) {}

  /** Returns the version's reference. */
  add(kind: HardwareKind, item: Hardware[HardwareKind]): string {
    const reference = referToVersion(item)
    this.db
      .prepare('INSERT OR IGNORE INTO hardware_versions VALUES (?, ?, ?)')
      .run(kind, reference, JSON.stringify(item))
    return reference
  }

  find<Kind extends HardwareKind>(kind: Kind, reference: string): Hardware[Kind] | undefined {
    const definition = this.db
      .prepare<[string, string], string>(
        'SELECT definition FROM hardware_versions WHERE kind = ? AND reference = ?',
      )
      .pluck()
      .get(kind, reference)
    return definition === undefined ? undefined : restoreColumn(STORED_TYPES[kind], definition)
  }

  /** Records what a name stands for in an experiment. The version must be stored. */
  pin(experimentId: string, { kind, name, reference }: Pin): void {
    this.db
      .prepare('INSERT OR REPLACE INTO hardware_pins VALUES (?, ?, ?, ?)')
      .run(experimentId, kind, name, reference)
  }

  /** Stores a version, and records that a name stands for it in an experiment. */
  keep(experimentId: string, kind: HardwareKind, name: string, item: Hardware[HardwareKind]): void {
    this.pin(experimentId, { kind, name, reference: this.add(kind, item) })
  }

  listPins(experimentId: string): Pin[] {
    return this.db
      .prepare<[string], Pin>(
        'SELECT kind, name, reference FROM hardware_pins WHERE experiment_id = ? ORDER BY kind, name',
      )
      .all(experimentId)
  }
}
