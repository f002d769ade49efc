import type { ByteSource } from '../onnx/strip'
import type { Mask } from './mask'

/** How a number is stored. `signAt` is the byte whose top bit is a float's sign, as -0 is a zero. */
export interface NumberType {
  readonly bytes: number
  readonly signAt?: number | undefined
}

/** A multiple of every number's size. */
const CHUNK_BYTES = 2 ** 22

/** Gives `length` bytes of a file in parts. Returns whether it had them all. */
export async function inChunks(
  source: ByteSource,
  start: number,
  length: number,
  take: (chunk: Uint8Array, offset: number) => void,
): Promise<boolean> {
  if (!(start >= 0 && start + length <= source.size)) return false
  for (let offset = 0; offset < length; offset += CHUNK_BYTES) {
    take(await source.read(start + offset, Math.min(CHUNK_BYTES, length - offset)), offset)
  }
  return true
}

/** Marks the numbers of `chunk` that are not zero, from element `first` on. */
export function markNonZeros(chunk: Uint8Array, type: NumberType, mask: Mask, first: number): void {
  const { bytes, signAt } = type
  for (let at = 0, element = first; at < chunk.length; at += bytes) {
    let any = 0
    for (let byte = 0; byte < bytes; byte++)
      any |= chunk[at + byte]! & (byte === signAt ? 127 : 255)
    mask[element++] = Number(any !== 0)
  }
}
