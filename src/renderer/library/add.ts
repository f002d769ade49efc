import { InputError } from '../../sim/base/errors'
import { readAccelerator } from '../../sim/chip/accelerator-file'
import { readDramConfig } from '../../sim/dram/config-file'
import { SNIFFED_BYTES } from '../../sim/workload/workload'
import { detectEncoding } from '../../sim/base/text'
import { api } from '../api'
import { say } from '../changes'
import { fileStem, textIn } from '../files'
import { openFiles } from '../new-experiment/import-file'

export type Kind = 'workloads' | 'accelerators' | 'devices'

/** By what only that kind of file has. */
async function detectKind(file: File): Promise<Kind> {
  const head = new Uint8Array(await file.slice(0, SNIFFED_BYTES).arrayBuffer())
  const text = new TextDecoder(detectEncoding(head)).decode(head)
  if (/dram_structure|\btCkNs\b|^\s*(speed|org)\s*=/im.test(text)) return 'devices'
  return /architecture_presets|^\W*(array|buffers|preset)"?\s*:/im.test(text)
    ? 'accelerators'
    : 'workloads'
}

export async function addToLibrary(file: File, given?: Kind): Promise<void> {
  const kind = given ?? (await detectKind(file))
  const name = fileStem(file).replaceAll('.', '-')
  if (kind === 'accelerators') {
    const item = {
      ...readAccelerator(await textIn(file), file.name, name),
      description: `From ${file.name}.`,
    }
    await api.library.add({ kind, item })
  } else if (kind === 'devices') {
    const { device } = readDramConfig(await textIn(file), file.name, name).settings
    if (typeof device === 'string')
      throw new InputError(`${file.name} names ${device}, which is bundled already.`)
    await api.library.add({ kind, item: device })
  } else {
    const { open, sized } = await openFiles([file])
    if (Object.values(open).includes(null))
      throw new InputError(
        `${file.name} leaves sizes open. Drop it on a new experiment, which asks for them.`,
      )
    await sized({})
  }
  say(
    `${file.name} is now in the library${kind === 'devices' ? ", without its controller's settings" : ''}.`,
  )
}
