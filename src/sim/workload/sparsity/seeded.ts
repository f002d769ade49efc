import { words } from '../trace/random'
import type { Mask } from './mask'

/** Independent zeros. Under one seed, a lower density keeps a subset of what a higher one keeps. */
export function randomMask(elements: number, density: number, seed: number): Mask {
  const mask = new Uint8Array(elements)
  const next = words(seed)
  const threshold = density * 2 ** 32
  for (let at = 0; at < elements; at++) mask[at] = Number(next() < threshold)
  return mask
}

/** Keeps N of each M terms of every filter. A last, shorter group is cut from a whole one. */
export function structuredMask(
  [filters, channels, taps]: readonly [number, number, number],
  { kept, of }: { readonly kept: number; readonly of: number },
  seed: number,
): Mask {
  const mask = new Uint8Array(filters * channels * taps)
  const next = words(seed)
  for (let filter = 0; filter < filters; filter++) {
    let places = 0
    let wanted = 0
    for (let tap = 0; tap < taps; tap++) {
      for (let channel = 0; channel < channels; channel++) {
        if (places === 0) [places, wanted] = [of, kept]
        // Selection sampling, which makes every choice of N equally likely.
        const keep = Number(next() * places-- < wanted * 2 ** 32)
        mask[(filter * channels + channel) * taps + tap] = keep
        wanted -= keep
      }
    }
  }
  return mask
}
