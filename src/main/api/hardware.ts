// What the names of accelerators and devices in an experiment stand for: in a new one, the library's
// items, and in a stored one, the versions that it had.

import { FieldError } from '../../sim/base/errors'
import { Registry } from '../../sim/base/registry'
import type { Preset } from '../../sim/chip/accelerator'
import type { Device } from '../../sim/dram/standards/device'
import {
  HARDWARE_WORDS,
  type HardwareKind,
  isReference,
  listHardwareNames,
} from '../../sim/experiment/hardware-names'
import type { ExperimentSpec } from '../../sim/experiment/spec'
import type { Store } from '../store/store'
import { type Hardware, referToVersion } from '../store/versions'

/** The versions of one kind that an experiment refers to, each with its reference for a name. */
function findReferenced<Kind extends HardwareKind>(
  store: Store,
  spec: ExperimentSpec,
  kind: Kind,
): Hardware[Kind][] {
  return listHardwareNames(spec)
    .filter((found) => found.kind === kind && isReference(found.name))
    .map(({ name, path }) => {
      const version = store.versions.find(kind, name)
      if (version) return { ...version, name: referToVersion(version) }
      throw new FieldError(
        path,
        `This data folder has no ${HARDWARE_WORDS[kind]} ${name}. Import the project that has it, or give a name from the library.`,
      )
    })
}

/** All that an experiment's names can stand for, besides the bundled devices. */
export function findHardware(
  store: Store,
  spec: ExperimentSpec,
): { presets: Registry<Preset>; devices: Device[] } {
  const { kind, entries } = store.accelerators.all()
  return {
    presets: new Registry(kind, [...findReferenced(store, spec, 'accelerators'), ...entries]),
    devices: [...findReferenced(store, spec, 'devices'), ...store.devices.own()],
  }
}

/** The version for which each name in a new experiment stands. Bundled ones need no pin, and are left out. */
export function findPins(
  store: Store,
  spec: ExperimentSpec,
): { kind: HardwareKind; name: string; item: Hardware[HardwareKind] }[] {
  return listHardwareNames(spec).flatMap(({ kind, name }) => {
    const item = isReference(name) ? store.versions.find(kind, name) : store[kind].find(name)
    return item ? { kind, name, item } : []
  })
}
