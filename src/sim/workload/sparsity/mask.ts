import { product } from '../../base/math'

/** A byte for each element of a row-major tensor: 1 where it is not zero. */
export type Mask = Uint8Array

/** A mask as it is sent and stored. */
export interface PackedMask {
  /** The file that it came from, without its folder. */
  readonly file: string
  readonly dims: readonly number[]
  /** A bit for each element, lowest first, in Base64. */
  readonly bits: string
}

/** A multiple of 3, so that Base64 pads only the last. */
const CHUNK_BYTES = 3 * 4096

export function countNonZeros(mask: Mask): number {
  let count = 0
  for (let at = 0; at < mask.length; at++) count += mask[at]!
  return count
}

export function pack(mask: Mask): string {
  const bytes = new Uint8Array(Math.ceil(mask.length / 8))
  for (let at = 0; at < mask.length; at++) bytes[at >>> 3]! |= mask[at]! << (at & 7)
  const chunks: string[] = []
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
    chunks.push(btoa(String.fromCharCode(...bytes.subarray(at, at + CHUNK_BYTES))))
  }
  return chunks.join('')
}

export function unpack(bits: string, elements: number): Mask {
  const bytes = atob(bits)
  if (bytes.length !== Math.ceil(elements / 8)) throw new Error('A mask has the wrong length.')
  const mask = new Uint8Array(elements)
  for (let at = 0; at < elements; at++) mask[at] = (bytes.charCodeAt(at >>> 3) >> (at & 7)) & 1
  return mask
}

/** How far apart neighbours lie along each axis of a row-major tensor. */
function computeStrides(dims: readonly number[]): number[] {
  return dims.map((_, axis) => product(dims.slice(axis + 1)))
}

/** The tensor of shape `dims` whose first element is at `start`, with these strides. */
export function gathered(
  mask: Mask,
  dims: readonly number[],
  strides: readonly number[],
  start = 0,
): Mask {
  const result = new Uint8Array(product(dims))
  let next = 0
  const copy = (axis: number, origin: number): void => {
    const size = dims[axis] ?? 1
    const stride = strides[axis] ?? 1
    if (axis < dims.length - 1) for (let i = 0; i < size; i++) copy(axis + 1, origin + i * stride)
    else for (let i = 0; i < size; i++) result[next++] = mask[origin + i * stride]!
  }
  copy(0, start)
  return result
}

/** `order` gives, for each axis of the result, the axis of `dims` that it was. */
export function transposedMask(
  mask: Mask,
  dims: readonly number[],
  order: readonly number[],
): Mask {
  const strides = computeStrides(dims)
  const real = order.filter((axis) => dims[axis]! > 1)
  if (real.every((axis, index) => index === 0 || real[index - 1]! < axis)) return mask
  return gathered(
    mask,
    real.map((axis) => dims[axis]!),
    real.map((axis) => strides[axis]!),
  )
}
