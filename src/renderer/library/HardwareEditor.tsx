import { type ReactNode, useRef } from 'react'
import { isStaleWrite } from '../../shared/api/stale-write'
import { errorMessage, InputError } from '../../sim/base/errors'
import type { HardwareKind } from '../../sim/experiment/hardware-names'
import { api } from '../api'
import { YamlEditor } from '../components/YamlEditor'
import { addHardware, editHardware, type HardwareItem } from './changes'
import { describeHardware, readEdited, writeHardware } from './hardware-text'

interface Props {
  readonly kind: HardwareKind
  readonly item: HardwareItem
  readonly onClose: () => void
}

/** Edits an accelerator or a device of the library as YAML. After a stale write, the text stays and can be saved again. */
export function HardwareEditor({ kind, item, onClose }: Props): ReactNode {
  /** The library's item as the user was last told of it, or nothing once it is gone. */
  const lastSeen = useRef<HardwareItem | undefined>(item)
  const save = async (file: File): Promise<void> => {
    const edited = readEdited(kind, await file.text(), file.name, item.name)
    const before = lastSeen.current
    if (!before) return addHardware(kind, edited)
    if (writeHardware(edited) === writeHardware(before)) return
    try {
      await editHardware(kind, before, edited)
    } catch (error) {
      if (!isStaleWrite(error)) throw error
      const items: readonly HardwareItem[] = (await api.library.list())[kind]
      const now = items.find(({ name }) => name === before.name)
      lastSeen.current = now
      const advice = now
        ? `It is now: ${describeHardware(now)} Save again to replace that with yours.`
        : 'Nothing has that name now. Save again to add yours.'
      throw new InputError(`${errorMessage(error)} ${advice}`)
    }
  }
  return (
    <YamlEditor
      name={item.name}
      text={writeHardware(item)}
      label={`${item.name} as YAML`}
      action="Save"
      check={(text, fileName) =>
        Promise.resolve(text).then((typed) => {
          const edited = readEdited(kind, typed, fileName, item.name)
          return `${describeHardware(edited)} Stored experiments keep the version that they had. The library keeps the values, and no comments.`
        })
      }
      onUse={save}
      onClose={onClose}
    />
  )
}
