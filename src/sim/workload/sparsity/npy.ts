import { InputError } from '../../base/errors'
import { grouped, product } from '../../base/math'
import { MAX_MASK_ELEMENTS, MAX_RANK } from '../limits'
import { baseName } from '../names'
import type { ByteSource } from '../onnx/strip'
import { pack, type PackedMask, transposedMask } from './mask'
import { inChunks, markNonZeros, type NumberType } from './numbers'

const MAGIC = '\x93NUMPY'
/** Version 1 allows no more, and only named fields need more. */
const MAX_HEADER_BYTES = 2 ** 16

interface Header {
  readonly type: NumberType
  readonly dims: readonly number[]
  readonly fortranOrder: boolean
  readonly dataStart: number
}

/** Versions 1 to 3 of NumPy's format (numpy.lib.format). The header is never evaluated. */
function parseHeader(head: Uint8Array, fileName: string): Header {
  const text = Array.from(head, (byte) => String.fromCharCode(byte)).join('')
  const refuse = (problem: string): InputError => new InputError(`${fileName} ${problem}.`)
  if (text.startsWith('PK')) {
    throw refuse('is an archive, as .npz and .pt files are. Save one array with numpy.save')
  }
  const version = head[MAGIC.length] ?? 0
  if (!text.startsWith(MAGIC) || version < 1 || version > 3 || head.length < 12) {
    throw refuse('is not a .npy file. Save the array with numpy.save')
  }
  const view = new DataView(head.buffer, head.byteOffset)
  const dataStart = version === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true)
  const field = (key: string, value: string): string | undefined =>
    new RegExp(`['"]${key}['"]\\s*:\\s*${value}`).exec(text.slice(0, dataStart))?.[1]
  const order = field('fortran_order', '(True|False)')
  // Python 2 wrote an L after a long integer.
  const shape = field('shape', String.raw`\(([\d\s,L]*)\)`)
  if (order === undefined || shape === undefined) throw refuse('is cut short or damaged')
  const descr = field('descr', String.raw`['"]([<>|=]?[biuf](?:1|2|4|8))['"]`)
  if (!descr) throw refuse('must hold booleans, integers or floats of up to 64 bits')
  const bytes = Number(descr.at(-1))
  const signAt = !descr.includes('f') ? undefined : descr.startsWith('>') ? 0 : bytes - 1
  const dims = (shape.match(/\d+/g) ?? []).map(Number)
  if (dims.length > MAX_RANK || !(product(dims) <= MAX_MASK_ELEMENTS)) {
    throw refuse(`is past the limit of ${grouped(MAX_MASK_ELEMENTS)} elements on ${MAX_RANK} axes`)
  }
  if (dims.includes(0)) throw refuse('holds no elements')
  return { type: { bytes, signAt }, dims, fortranOrder: order === 'True', dataStart }
}

/** Where an array is not zero. It may hold the values themselves, or a mask. */
export async function readNpy(source: ByteSource, fileName: string): Promise<PackedMask> {
  const head = await source.read(0, MAX_HEADER_BYTES)
  const { type, dims, fortranOrder, dataStart } = parseHeader(head, fileName)
  const mask = new Uint8Array(product(dims))
  const whole = await inChunks(source, dataStart, mask.length * type.bytes, (chunk, offset) =>
    markNonZeros(chunk, type, mask, offset / type.bytes),
  )
  if (!whole) throw new InputError(`${fileName} is cut short. Copy or save it again.`)
  const backwards = [...dims.keys()].reverse()
  const bits = pack(fortranOrder ? transposedMask(mask, dims.toReversed(), backwards) : mask)
  return { file: baseName(fileName), dims, bits }
}
