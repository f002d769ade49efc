// The accelerators and devices in a project's file: every version that its experiments have.

import { atField, FieldError } from '../../sim/base/errors'
import { validate } from '../../sim/base/schema'
import { ACCELERATOR } from '../../sim/chip/accelerator'
import { DEVICE } from '../../sim/dram/standards/device'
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

/** Stores a file's version. One from its author's library joins this one too, or a warning is returned. */
export function importHardware(
  store: Store,
  record: ProjectRecord<'accelerator' | 'device'>,
  fileFormat: number,
): string | undefined {
  const kind = record.type === 'device' ? 'devices' : 'accelerators'
  const item = readItem(record, fileFormat)
  const reference = store.versions.add(kind, item)
  if (record.inLibrary === false) return undefined
  const namesake = store[kind].find(item.name)
  if (namesake && referToVersion(namesake) === reference) return undefined
  if (isNameTaken(store, kind, item.name))
    return `Something else is named "${item.name}" here, and stays. The imported experiments keep their own ${HARDWARE_WORDS[kind]}.`
  if ('array' in item) store.accelerators.add(item)
  else store.devices.add(item)
  return undefined
}

/** Gives an imported experiment its versions. Where the file has none, the result recovers them from the runs that it is given. */
export function importPins(
  store: Store,
  experimentId: string,
  spec: ExperimentSpec,
  pins: readonly Pin[] | undefined,
): HardwareRecovery | undefined {
  if (!pins)
    return new HardwareRecovery(store.versions, experimentId, spec, store.accelerators.own())
  pins.forEach((pin, index) => {
    if (!store.versions.find(pin.kind, pin.reference))
      throw new FieldError(['hardware', index], `The file has no such ${HARDWARE_WORDS[pin.kind]}.`)
    store.versions.pin(experimentId, pin)
  })
  return undefined
}
