// Applies the host's bit matrix. Its plain twin is mapping/decoder.ts.

/** The place of each value of each of five 11-bit chunks of an address. */
export const IMAGES = memory.data(5 * 2048 * 8, 64)

function image(burst: u64, chunk: i32): u64 {
  return load<u64>(<usize>(chunk << 14) + (((<usize>(burst >>> (11 * chunk))) & 2047) << 3), IMAGES)
}

export function placeOf(burst: u64): u64 {
  const low =
    inline.always(image(burst, 0)) ^ inline.always(image(burst, 1)) ^ inline.always(image(burst, 2))
  return burst >>> 33 ? low ^ image(burst, 3) ^ image(burst, 4) : low
}
