// Applies the host's bit matrix. Its plain twin is mapping/decoder.ts.

import { CHUNK_BITS } from '../../../../../generated/kernel-constants'

/** An address is cut into chunks, as in the decoder. */
const CHUNK_VALUES = 1 << CHUNK_BITS
const MAX_CHUNKS = 5
const PLACE_BYTES = 8

/** For each chunk and each of its values, the place that it maps to. */
export const IMAGES = memory.data(MAX_CHUNKS * CHUNK_VALUES * PLACE_BYTES, 64)

function lookUpChunk(burst: u64, chunk: i32): u64 {
  const value = (<usize>(burst >>> (CHUNK_BITS * chunk))) & (CHUNK_VALUES - 1)
  return load<u64>(<usize>(chunk * CHUNK_VALUES * PLACE_BYTES) + value * PLACE_BYTES, IMAGES)
}

export function decodeBurst(burst: u64): u64 {
  const low =
    inline.always(lookUpChunk(burst, 0)) ^
    inline.always(lookUpChunk(burst, 1)) ^
    inline.always(lookUpChunk(burst, 2))
  return burst >>> (3 * CHUNK_BITS) ? low ^ lookUpChunk(burst, 3) ^ lookUpChunk(burst, 4) : low
}
