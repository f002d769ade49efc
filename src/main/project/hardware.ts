// The accelerators and devices in a project's file: every version that its experiments have.

import { atField, FieldError } from '../../sim/base/errors'
import { validate } from '../../sim/base/schema'
import { ACCELERATOR, type Preset } from '../../sim/chip/accelerator'
import { DEVICE } from '../../sim/dram/standards/device'
import type { RunSettings, SweepPoint } from '../../sim/experiment/expand'
import { HARDWARE_WORDS, type HardwareKind } from '../../sim/experiment/hardware-names'
import type { ExperimentSpec } from '../../sim/experiment/spec'
import { isNameTaken } from '../api/library'
import { HardwareRecovery } from '../store/recover-hardware'
import type { Store } from '../store/store'
import { type Hardware, type Pin, referToVersion } from '../store/versions'
import { STORED_ACCELERATOR, STORED_DEVICE } from '../stored/hardware'
import { type ProjectRecord, restoreField } from './records'

/** The records of the versions that an experiment has. `isNew` tells which are not written yet. */
export function listHardwareRecords(
  store: Store,
  pins: readonly Pin[],
  isNew: (key: string) => boolean,
): object[] {
  return pins
    .filter(({ kind, reference }) => isNew(`${kind} ${reference}`))
    .map(({ kind, reference }) => {
      const version = store.versions.find(kind, reference)!
      const current = store[kind].find(version.name)
      const inLibrary = current !== undefined && referToVersion(current) === reference
      const item = inLibrary ? current : version
      return kind === 'accelerators'
        ? { type: 'accelerator', preset: item, inLibrary }
        : { type: 'device', device: item, inLibrary }
    })
}

/** New experiments can use an imported accelerator or device, so each must also meet the limits on a user's file. */
function readItem(
  record: ProjectRecord<'accelerator' | 'device'>,
  fileFormat: number,
): Hardware[HardwareKind] {
  if (record.type === 'device') {
    const device = restoreField(record, 'device', STORED_DEVICE, fileFormat, undefined)
    return atField(['device'], () => validate(DEVICE, device))
  }
  const preset = restoreField(record, 'preset', STORED_ACCELERATOR, fileFormat, undefined)
  return atField(['preset'], () => validate(ACCELERATOR, preset))
}

/** Puts a file's accelerators and devices into the store, and gives each experiment those that it had. */
export class HardwareImporter {
  private readonly presetsInFile: Preset[] = []
  /** Set if the file does not say which versions the current experiment had. */
  private recovery: HardwareRecovery | undefined

  constructor(
    private readonly store: Store,
    private readonly fileFormat: number,
    private readonly warnings: Set<string>,
  ) {}

  /** Stores a version, which no list shows. Returns what adds it to the library, if it was in its author's. */
  addVersion(record: ProjectRecord<'accelerator' | 'device'>): () => void {
    const kind = record.type === 'device' ? 'devices' : 'accelerators'
    const item = readItem(record, this.fileFormat)
    this.store.versions.add(kind, item)
    if ('array' in item) this.presetsInFile.push(item)
    return () => {
      if (record.inLibrary !== false) this.addToLibrary(kind, item)
    }
  }

  addExperiment(id: string, spec: ExperimentSpec, pins: readonly Pin[] | undefined): void {
    const { versions } = this.store
    this.recovery = pins ? undefined : new HardwareRecovery(versions, id, spec, this.presetsInFile)
    pins?.forEach((pin, index) => {
      if (!versions.find(pin.kind, pin.reference))
        throw new FieldError(
          ['hardware', index],
          `The file has no such ${HARDWARE_WORDS[pin.kind]}.`,
        )
      versions.pin(id, pin)
    })
  }

  /** Takes a run of the experiment that was added last. */
  addRun(point: SweepPoint, settings: RunSettings): void {
    this.recovery?.addRun(point, settings)
  }

  private addToLibrary(kind: HardwareKind, item: Hardware[HardwareKind]): void {
    const namesake = this.store[kind].find(item.name)
    if (namesake && referToVersion(namesake) === referToVersion(item)) return
    if (isNameTaken(this.store, kind, item.name))
      this.warnings.add(
        `Something else is named "${item.name}" here, and stays. The imported experiments keep their own ${HARDWARE_WORDS[kind]}.`,
      )
    else if ('array' in item) this.store.accelerators.add(item)
    else this.store.devices.add(item)
  }
}
