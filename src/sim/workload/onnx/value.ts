import { type TensorProto, TensorProto_DataType as DataType } from 'onnx-buf'
import { InputError } from '../../base/errors'
import { product } from '../../base/math'
import { MAX_RANK } from '../limits'
import type { Arrangement } from './arrangement'
import type { Stored } from './stored'

/** What is known of an ONNX tensor. */
export interface Value {
  readonly dims: readonly number[]
  /** The elements of a small constant, such as a shape. */
  readonly data?: readonly number[]
  readonly integer?: boolean
  readonly stored?: Stored | undefined
  /** A constant has none. */
  readonly feature?: Feature
  /** The tensors of a sequence. */
  readonly items?: readonly Value[]
  /** Why nothing is known of it. */
  readonly hidden?: string
}

/** Thrown where a shape is needed and not known. Only a node that does MACs cannot go on without. */
export class Unshaped extends InputError {}

export type Padding = readonly (readonly [before: number, after: number])[]

/** How a feature came about, where a later node can use that to save a layer. */
export interface Hints {
  /** It is a mean or the like of this one. Applied to that again, it is a normalisation. */
  readonly statisticOf?: Feature
  readonly unexpanded?: Value
  readonly unpadded?: { readonly value: Value; readonly padding: Padding }
  /** The graph input that it is a view of. */
  readonly input?: string
}

/** Deferred features wait on each other, and this bounds the chain. */
const MAX_DEFERRED = 32

/**
 * A tensor that changes from run to run. Some are deferred: the layer that would write one is added
 * only if a layer or the graph's output needs it.
 */
export class Feature {
  private made: Arrangement | undefined
  private readonly depth: number

  constructor(
    private readonly make: () => Arrangement,
    /** Whether it depends on a layer's work. One that does not may turn out to be a parameter. */
    readonly computed: boolean,
    readonly hints: Hints = {},
    parents: readonly Feature[] = [],
    deferred = false,
  ) {
    const waits = parents.reduce((most, { made, depth }) => Math.max(most, made ? 0 : depth), 0)
    this.depth = waits + 1
    if ((!deferred && waits === 0) || waits >= MAX_DEFERRED) this.arrange()
  }

  arrange(): Arrangement {
    return (this.made ??= this.make())
  }
}

export function written(arrangement: Arrangement, computed = true, hints?: Hints): Value {
  return { dims: arrangement.dims, feature: new Feature(() => arrangement, computed, hints) }
}

export function checkedDims(dims: readonly number[]): readonly number[] {
  if (dims.length > MAX_RANK) throw new InputError(`A tensor may have ${MAX_RANK} axes at most.`)
  const whole = dims.every((size) => Number.isSafeInteger(size) && size >= 0)
  if (!whole || !Number.isSafeInteger(product(dims))) {
    throw new InputError(`${listed(dims)} is not a shape of fewer than 2^53 elements.`)
  }
  return dims
}

export function listed(dims: readonly number[]): string {
  return `[${dims.slice(0, MAX_RANK).join(', ')}]`
}

/** Larger constants are no shapes, so their elements are not followed. */
const MAX_DATA = 256

/** A constant of this shape. `at` gives each element by its index, if the elements are known. */
export function constant(
  dims: readonly number[],
  at?: (index: readonly number[]) => number,
  integer?: boolean,
): Value {
  const length = product(checkedDims(dims))
  if (!at || length > MAX_DATA)
    return length === 0 ? { dims, data: [], integer } : { dims, integer }
  const data = Array.from({ length }, (_, flat) =>
    at(dims.map((size, axis) => Math.floor(flat / product(dims.slice(axis + 1))) % size)),
  )
  return { dims, data, integer }
}

export function vector(data: readonly number[], integer = true): Value {
  return constant([data.length], ([index]) => data[index!]!, integer)
}

export function scalar(value: number, integer = true): Value {
  return { dims: [], data: [value], integer }
}

/** The element of a known constant, which broadcasts to an index of any rank. */
export function elementAt({ dims, data }: Value, index: readonly number[]): number {
  const own = index.slice(index.length - dims.length)
  return data![dims.reduce((flat, size, axis) => flat * size + (size > 1 ? own[axis]! : 0), 0)]!
}

type Reader = [bytes: number, read: (raw: DataView, offset: number) => number | bigint]

const RAW: Partial<Record<number, Reader>> = {
  [DataType.FLOAT]: [4, (raw, at) => raw.getFloat32(at, true)],
  [DataType.DOUBLE]: [8, (raw, at) => raw.getFloat64(at, true)],
  [DataType.INT32]: [4, (raw, at) => raw.getInt32(at, true)],
  [DataType.INT64]: [8, (raw, at) => raw.getBigInt64(at, true)],
  [DataType.BOOL]: [1, (raw, at) => raw.getUint8(at)],
}

export function isInteger(type: DataType): boolean {
  return /INT|BOOL/.test(DataType[type] ?? '')
}

export function readConstant(tensor: TensorProto): Value {
  const { rawData, dataType, int32Data, int64Data, floatData, doubleData } = tensor
  const shape = {
    ...constant(tensor.dims.map(Number), undefined, isInteger(dataType)),
    stored: { tensor, steps: [] },
  }
  const length = product(shape.dims)
  const [bytes, read] = RAW[dataType] ?? []
  if (!bytes || !read || length > MAX_DATA) return shape
  const raw = new DataView(rawData.buffer, rawData.byteOffset, rawData.byteLength)
  const data =
    rawData.length === length * bytes
      ? Array.from({ length }, (_, index) => read(raw, index * bytes))
      : [int32Data, int64Data, floatData, doubleData].find((list) => list.length === length)
  return data ? { ...shape, data: data.map(Number) } : shape
}
