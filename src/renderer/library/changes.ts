// Each change to the library, with its way back. All say what they last saw, so none overwrites another tab's.

import type { ImportedWorkload } from '../../shared/records/records'
import type { Preset } from '../../sim/chip/accelerator'
import type { Device } from '../../sim/dram/standards/device'
import { HARDWARE_WORDS, type HardwareKind } from '../../sim/experiment/hardware-names'
import { api } from '../api'
import { refresh } from '../queries'
import { recordChange } from '../undo'

export type HardwareItem = Preset | Device

/** Makes a change, and records it. The lists are read again even after a refusal, which may mean that they were stale. */
async function apply(
  what: string,
  change: () => Promise<unknown>,
  takeBack: () => Promise<unknown>,
): Promise<void> {
  const redo = (): Promise<unknown> => change().finally(() => void refresh())
  const undo = (): Promise<unknown> => takeBack().finally(() => void refresh())
  await redo()
  recordChange({ what, undo, redo, announce: true })
}

/** `remark` follows the sentence that says what was added. */
export function addHardware(kind: HardwareKind, item: HardwareItem, remark = ''): Promise<void> {
  return apply(
    `added the ${HARDWARE_WORDS[kind]} ${item.name} to the library${remark}`,
    () => api.library.add({ kind, item }),
    () => api.library.remove({ kind, name: item.name, before: item }),
  )
}

export function removeHardware(kind: HardwareKind, item: HardwareItem): Promise<void> {
  return apply(
    `removed the ${HARDWARE_WORDS[kind]} ${item.name}`,
    () => api.library.remove({ kind, name: item.name, before: item }),
    () => api.library.add({ kind, item }),
  )
}

export function editHardware(
  kind: HardwareKind,
  before: HardwareItem,
  item: HardwareItem,
  what = `edited the ${HARDWARE_WORDS[kind]} ${item.name}`,
): Promise<void> {
  return apply(
    what,
    () => api.library.replace({ kind, before, item }),
    () => api.library.replace({ kind, before: item, item: before }),
  )
}

export async function renameHardware(
  kind: HardwareKind,
  before: HardwareItem,
  typed: string,
): Promise<void> {
  const name = typed.trim()
  if (name === before.name) return
  const what = `renamed the ${HARDWARE_WORDS[kind]} ${before.name} to ${name}`
  await editHardware(kind, before, { ...before, name }, what)
}

/** Renames a network or a trace or, with `null`, removes it. */
export async function relabelWorkload(
  { workload, kind, fileName: before }: ImportedWorkload,
  typed: string | null,
): Promise<void> {
  const fileName = typed?.trim() ?? null
  if (fileName === before) return
  await apply(
    fileName ? `renamed the ${kind} ${before} to ${fileName}` : `removed the ${kind} ${before}`,
    () => api.library.relabel({ workload, fileName, before }),
    () => api.library.relabel({ workload, fileName: before, before: fileName }),
  )
}

/** Records that a network or a trace has just joined the library. */
export function recordImport({ workload, kind, fileName }: ImportedWorkload): void {
  recordChange({
    what: `added the ${kind} ${fileName} to the library`,
    undo: () => api.library.relabel({ workload, fileName: null, before: fileName }).then(refresh),
    redo: () => api.library.relabel({ workload, fileName, before: null }).then(refresh),
    announce: true,
  })
}
