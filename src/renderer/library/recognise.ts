import { InputError } from '../../sim/base/errors'
import { isRecord } from '../../sim/base/schema'
import { detectEncoding } from '../../sim/base/text'
import { parseYaml } from '../../sim/base/yaml'
import { isOnnx } from '../../sim/workload/load-bytes'
import { isGzip, SNIFFED_BYTES, startsAsTrace } from '../../sim/workload/workload'

export type FileKind =
  'project' | 'experiment' | 'scheme' | 'accelerator' | 'device' | 'network' | 'trace' | 'mask'

/** How much of a file is read. An experiment may start with a long comment. */
const HEAD_BYTES = 256 * 1024

/** The top-level fields that tell the kinds of YAML apart. The first kind that has one of a file's fields is taken. */
const FIELDS: readonly (readonly [FileKind, readonly string[]])[] = [
  ['experiment', ['workloads', 'schemes', 'sweep']],
  ['network', ['layers', 'blocks']],
  ['device', ['tCkNs', 'timingCycles', 'organisation']],
  ['scheme', ['planner', 'layout', 'mapping']],
  ['experiment', ['workload', 'scheme', 'accelerator', 'dram']],
  ['accelerator', ['array', 'buffers', 'preset', 'clockMHz', 'bits']],
]

/** Other tools' files, by a section or a key that only they have. */
const FOREIGN: readonly (readonly [FileKind, RegExp])[] = [
  ['device', /^\s*(\[dram_structure\]|(speed|org)\s*=)/im],
  ['accelerator', /^\s*\[architecture_presets\]/im],
  ['network', /^\s*\[(net|network)\]/im],
]

/** The top-level fields of YAML or JSON. If the text has a fault, they are the keys that start a line. */
function listFields(text: string): string[] {
  try {
    const { value } = parseYaml(text, 'file')
    return isRecord(value) ? Object.keys(value) : []
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    return [...text.matchAll(/^(?:\{?\s*"|\{ *)?(\w+)"? *:/gm)].map(([, key]) => key!)
  }
}

/** Whether a gzipped file starts with a project's header. One that cannot be unzipped does not. */
async function startsAsProject(file: File): Promise<boolean> {
  const reader = file.stream().pipeThrough(new DecompressionStream('gzip')).getReader()
  try {
    const { value } = await reader.read()
    await reader.cancel()
    return new TextDecoder().decode(value).startsWith('{"type":"project"')
  } catch {
    return false
  }
}

/** What a dropped or picked file is, by its content. It is nothing if that does not tell, as with a table of layers. */
export async function recogniseFile(file: File): Promise<FileKind | undefined> {
  // A damaged project's file is still one, and its reader says what is wrong with it.
  if (/\.bankwise$/i.test(file.name)) return 'project'
  const head = new Uint8Array(await file.slice(0, HEAD_BYTES).arrayBuffer())
  if (isGzip(head)) return (await startsAsProject(file)) ? 'project' : 'trace'
  if (new TextDecoder().decode(head.subarray(1, 6)) === 'NUMPY') return 'mask'
  const start = head.subarray(0, SNIFFED_BYTES)
  if (isOnnx(start)) return 'network'
  if (startsAsTrace(start)) return 'trace'
  const text = new TextDecoder(detectEncoding(head)).decode(head)
  const foreign = FOREIGN.find(([, pattern]) => pattern.test(text))
  if (foreign) return foreign[0]
  const fields = listFields(text)
  return FIELDS.find(([, telling]) => telling.some((field) => fields.includes(field)))?.[0]
}
