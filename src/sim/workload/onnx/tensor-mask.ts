import { type TensorProto, TensorProto_DataType as DataType } from 'onnx-buf'
import { InputError } from '../../base/errors'
import { product } from '../../base/math'
import type { Mask } from '../sparsity/mask'
import { inChunks, markNonZeros, type NumberType } from '../sparsity/numbers'
import type { ZeroPoint } from './stored'
import { type ByteSource, STRIPPED } from './strip'

/** A model's file, and the way to the files that hold its external data. */
export interface ModelFiles {
  readonly model: ByteSource
  external<T>(location: string, read: (source: ByteSource) => Promise<T>): Promise<T>
}

const float = (bytes: number): NumberType => ({ bytes, signAt: bytes - 1 })

const TYPES: Partial<Record<number, NumberType>> = {
  [DataType.FLOAT]: float(4),
  [DataType.DOUBLE]: float(8),
  [DataType.FLOAT16]: float(2),
  [DataType.BFLOAT16]: float(2),
  [DataType.FLOAT8E4M3FN]: float(1),
  [DataType.FLOAT8E5M2]: float(1),
  [DataType.INT8]: { bytes: 1 },
  [DataType.UINT8]: { bytes: 1 },
  [DataType.INT16]: { bytes: 2 },
  [DataType.UINT16]: { bytes: 2 },
  [DataType.INT32]: { bytes: 4 },
}

/** The field of onnx.proto that holds narrow numbers, each as a varint. */
const INT32_DATA = 5

type Take = (chunk: Uint8Array, offset: number) => void

function createByteSource(bytes: Uint8Array): ByteSource {
  return {
    size: bytes.length,
    read: (at, length) => Promise.resolve(bytes.subarray(at, at + length)),
  }
}

/** Values that were decoded with the graph, as raw data would hold them. */
function inlineBytes(
  { rawData, floatData, doubleData, int32Data }: TensorProto,
  bytes: number,
): Uint8Array {
  if (floatData.length > 0) return new Uint8Array(Float32Array.from(floatData).buffer)
  if (doubleData.length > 0) return new Uint8Array(Float64Array.from(doubleData).buffer)
  if (int32Data.length === 0) return rawData
  const byteAt = (at: number): number => int32Data[Math.floor(at / bytes)]! >> (8 * (at % bytes))
  return Uint8Array.from({ length: int32Data.length * bytes }, (_, at) => byteAt(at))
}

/** Turns parts of a list of varints into raw numbers of `bytes` each. */
function fromVarints(bytes: number, take: Take): { take: Take; given: () => number } {
  let value = 0
  let shift = 0
  let given = 0
  const convert: Take = (chunk) => {
    const raw = new Uint8Array(chunk.length * bytes)
    let length = 0
    for (const byte of chunk) {
      if (shift < 32) value |= (byte & 127) << shift
      shift += 7
      if (byte > 127) continue
      for (let part = 0; part < bytes; part++) raw[length++] = value >> (8 * part)
      value = shift = 0
    }
    take(raw.subarray(0, length), given)
    given += length
  }
  return { take: convert, given: () => given }
}

/** Gives a tensor's values as raw data, wherever they lie. */
async function readRaw(
  tensor: TensorProto,
  type: NumberType,
  files: ModelFiles,
  take: Take,
): Promise<void> {
  const length = product(tensor.dims.map(Number)) * type.bytes
  const entry = (key: string): string | undefined =>
    tensor.externalData.find((each) => each.key === key)?.value
  const read = async (): Promise<boolean> => {
    const location = entry('location')
    if (location !== undefined) {
      return files.external(location, (file) =>
        inChunks(file, Number(entry('offset') ?? 0), length, take),
      )
    }
    const [field, start = 0, size = 0] = entry(STRIPPED)?.split(',').map(Number) ?? []
    if (field === undefined) {
      const inline = inlineBytes(tensor, type.bytes)
      return inline.length === length && inChunks(createByteSource(inline), 0, length, take)
    }
    if (field !== INT32_DATA) return size === length && inChunks(files.model, start, length, take)
    const varints = fromVarints(type.bytes, take)
    return (await inChunks(files.model, start, size, varints.take)) && varints.given() === length
  }
  if (!(await read())) throw new InputError('The values of its weights are missing or cut short.')
}

function findNumberType({ dataType }: TensorProto): NumberType {
  const type = TYPES[dataType]
  if (type) return type
  throw new InputError(`Bankwise does not read weights of type ${DataType[dataType] ?? dataType}.`)
}

/** The zero points as raw data, and the elements from one to the next. */
async function readZeroPoints(
  weights: TensorProto,
  { tensor, axis }: ZeroPoint,
  files: ModelFiles,
): Promise<{ raw: Uint8Array; every: number }> {
  const dims = weights.dims.map(Number)
  const along = axis < 0 ? axis + dims.length : axis
  const count = product(tensor?.dims.map(Number) ?? [0])
  if (!tensor || tensor.dataType !== weights.dataType || (count !== 1 && count !== dims[along])) {
    throw new InputError('Its zero point must be stored, as one value or one for each channel.')
  }
  const raw = new Uint8Array(count * findNumberType(tensor).bytes)
  await readRaw(tensor, findNumberType(tensor), files, (chunk, offset) =>
    raw.set(chunk.subarray(0, Math.max(0, raw.length - offset)), Math.min(offset, raw.length)),
  )
  return { raw, every: count === 1 ? 1 : product(dims.slice(along + 1)) }
}

/** Where a stored tensor is not zero or, if it is quantised, not at its zero point. */
export async function tensorMask(
  tensor: TensorProto,
  zeroPoint: ZeroPoint | undefined,
  files: ModelFiles,
): Promise<Mask> {
  const type = findNumberType(tensor)
  const { bytes } = type
  const zeros = zeroPoint && (await readZeroPoints(tensor, zeroPoint, files))
  const mask = new Uint8Array(product(tensor.dims.map(Number)))
  await readRaw(tensor, type, files, (chunk, offset) => {
    const differences = zeros?.raw.some(Boolean)
      ? chunk.map((byte, at) => {
          const channel = Math.floor((offset + at) / bytes / zeros.every)
          return byte ^ zeros.raw[(channel * bytes + (at % bytes)) % zeros.raw.length]!
        })
      : chunk
    markNonZeros(differences, type, mask, offset / bytes)
  })
  return mask
}
