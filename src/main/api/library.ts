import type { Library } from '../../shared/records/records'
import { InputError } from '../../sim/base/errors'
import { isRecord, validate } from '../../sim/base/schema'
import { ACCELERATOR } from '../../sim/chip/accelerator'
import { describeDevice, DEVICE, DEVICES } from '../../sim/dram/standards/device'
import type { Store } from '../store/store'
import { importedWorkloads } from './workloads'

export function listLibrary(store: Store): Library {
  return {
    workloads: importedWorkloads(store),
    accelerators: store.accelerators.own(),
    devices: store.devices
      .own()
      .map((device) => ({ ...device, description: describeDevice(device) })),
  }
}

/** Refuses a name that is in use, or that would be taken for a file's. */
function requireNew(name: string, taken: readonly string[]): void {
  if (/[./\\]/.test(name))
    throw new InputError(`"${name}" cannot be a name here. Leave out dots and slashes.`)
  if (taken.some((each) => each.toLowerCase() === name.toLowerCase()))
    throw new InputError(
      `The name "${name}" is taken. Rename the file, or change its field "name".`,
    )
}

export function addToLibrary(store: Store, kind: 'accelerators' | 'devices', given: unknown): void {
  store.atomically(() => {
    if (kind === 'accelerators') {
      const preset = validate(ACCELERATOR, given)
      requireNew(preset.name, store.accelerators.all().names)
      return store.accelerators.add(preset)
    }
    const device = validate(
      DEVICE,
      isRecord(given)
        ? Object.fromEntries(Object.entries(given).filter(([key]) => key !== 'description'))
        : given,
    )
    requireNew(
      device.name,
      [...DEVICES.entries, ...store.devices.own()].map(({ name }) => name),
    )
    store.devices.add(device)
  })
}
