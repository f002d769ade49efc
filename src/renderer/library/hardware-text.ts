import { stringify } from 'yaml'
import { InputError } from '../../sim/base/errors'
import { isRecord, validate } from '../../sim/base/schema'
import { parseYaml } from '../../sim/base/yaml'
import { ACCELERATOR, sramBytes } from '../../sim/chip/accelerator'
import { readAccelerator } from '../../sim/chip/accelerator-file'
import { readDramConfig } from '../../sim/dram/config-file'
import { describeDevice } from '../../sim/dram/standards/device'
import type { HardwareKind } from '../../sim/experiment/hardware-names'
import type { HardwareItem } from './changes'

export function describeHardware(item: HardwareItem): string {
  if (!('array' in item)) return describeDevice(item)
  const { array, clockMHz, description } = item
  return `${array.rows} × ${array.columns} at ${clockMHz} MHz, with ${sramBytes(item) / 1024} KiB. ${description}`
}

/** A device's description is made from its fields, and is no field of its file. */
export function writeHardware(item: HardwareItem): string {
  return stringify('array' in item ? item : { ...item, description: undefined })
}

/** Reads an accelerator or a device in any of its formats. `name` serves if the text gives none. */
export function readHardware(
  kind: HardwareKind,
  text: string,
  fileName: string,
  name: string,
): HardwareItem {
  if (kind === 'accelerators')
    return { ...readAccelerator(text, fileName, name), description: `From ${fileName}.` }
  const { device } = readDramConfig(text, fileName, name).settings
  if (typeof device === 'object') return device
  throw new InputError(`${fileName} names ${device}, which is bundled already.`)
}

/** Reads the edited YAML of an item. An accelerator has the description that the text gives it. */
export function readEdited(
  kind: HardwareKind,
  text: string,
  fileName: string,
  name: string,
): HardwareItem {
  const file = parseYaml(text, fileName)
  const item = readHardware(kind, text, fileName, name)
  if (kind === 'devices') return item
  const description = isRecord(file.value) ? file.value.description : undefined
  return file.locate(() => validate(ACCELERATOR, { ...item, description }))
}
