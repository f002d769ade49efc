import { StaleWriteError } from '../../shared/api/stale-write'
import type { Catalog, Library } from '../../shared/records/records'
import { InputError } from '../../sim/base/errors'
import { isRecord, validate } from '../../sim/base/schema'
import { ACCELERATOR, ACCELERATORS } from '../../sim/chip/accelerator'
import { describeDevice, DEVICE, DEVICES } from '../../sim/dram/standards/device'
import {
  HARDWARE_WORDS,
  type HardwareKind,
  isReference,
  isSameName,
} from '../../sim/experiment/hardware-names'
import { hashValue } from '../store/hash'
import type { Store } from '../store/store'
import { catalog } from './catalog'
import type { Hardware } from '../store/versions'
import { IMPORTED, importedWorkloads } from './workloads'

type Item = Hardware[HardwareKind]

export function listLibrary(store: Store): Library {
  return {
    workloads: importedWorkloads(store),
    accelerators: store.accelerators.own(),
    devices: store.devices
      .own()
      .map((device) => ({ ...device, description: describeDevice(device) })),
  }
}

export function isNameTaken(store: Store, kind: HardwareKind, name: string): boolean {
  const bundled = kind === 'accelerators' ? ACCELERATORS : DEVICES
  return bundled.find(name) !== undefined || store[kind].find(name) !== undefined
}

/** Refuses a name that is in use, or that would be taken for a file's or for a reference to a version. */
function requireFreeName(store: Store, kind: HardwareKind, name: string): void {
  if (/[./\\]/.test(name))
    throw new InputError(`"${name}" cannot be a name here. Leave out dots and slashes.`)
  if (isReference(name))
    throw new InputError(`"${name}" cannot be a name here. Leave out the @ and the hash.`)
  if (isNameTaken(store, kind, name))
    throw new InputError(`The name "${name}" is taken. Choose another.`)
}

/** A device's description is made from its fields, so one that is given is dropped. */
function readItem(kind: HardwareKind, given: unknown): Item {
  if (kind === 'accelerators') return validate(ACCELERATOR, given)
  if (!isRecord(given)) return validate(DEVICE, given)
  const { description, ...fields } = given
  return validate(DEVICE, fields)
}

function insert(store: Store, item: Item): void {
  if ('array' in item) store.accelerators.add(item)
  else store.devices.add(item)
}

/** Refuses a change by someone who last saw the item as `seen`, if the library no longer has it so. */
function requireUnchanged(store: Store, kind: HardwareKind, name: string, seen: unknown): void {
  const stored = store[kind].find(name)
  if (!stored || hashValue(readItem(kind, stored)) !== hashValue(readItem(kind, seen)))
    throw new StaleWriteError(`The ${HARDWARE_WORDS[kind]} "${name}"`)
}

export function addToLibrary(store: Store, kind: HardwareKind, given: unknown): void {
  const item = readItem(kind, given)
  store.atomically(() => {
    requireFreeName(store, kind, item.name)
    insert(store, item)
  })
}

/** Renames or edits an item. Experiments keep the version that they had. */
export function replaceInLibrary(
  store: Store,
  { kind, before, item: given }: { kind: HardwareKind; before: unknown; item: unknown },
): void {
  const { name } = readItem(kind, before)
  const item = readItem(kind, given)
  store.atomically(() => {
    requireUnchanged(store, kind, name, before)
    if (!isSameName(item.name, name)) requireFreeName(store, kind, item.name)
    store[kind].remove(name)
    insert(store, item)
  })
}

export function removeFromLibrary(
  store: Store,
  { kind, name, before }: { kind: HardwareKind; name: string; before?: unknown },
): void {
  store.atomically(() => {
    if (before !== undefined) requireUnchanged(store, kind, name, before)
    store[kind].remove(name)
  })
}

export function relabelWorkload(
  store: Store,
  given: { workload: string; fileName: string | null; before?: string | null | undefined },
): void {
  const { fileName, before } = given
  const hash = given.workload.slice(IMPORTED.length)
  store.atomically(() => {
    if (before !== undefined && before !== store.workloads.findLabel(hash))
      throw new StaleWriteError(`The ${store.workloads.get(hash).kind} "${before ?? fileName}"`)
    store.workloads.relabel(hash, fileName)
  })
}

/** What is bundled, with the library's accelerators and devices. */
export function listCatalog(store: Store): Catalog {
  const devices = store.devices.own()
  return catalog(
    store.accelerators.all(),
    devices.map((device) => ({ name: device.name, description: describeDevice(device) })),
  )
}
