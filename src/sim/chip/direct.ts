import type { Layer, Window } from '../workload/network'
import { words } from '../workload/trace/random'

/** Seeded whole numbers of so many bits, with a sign. */
export function seededValues(length: number, bits: number, seed: number): Float64Array {
  const next = words(seed)
  return Float64Array.from({ length }, () => (next() % 2 ** bits) - 2 ** (bits - 1))
}

function listTaps(
  output: number,
  { kernel, stride, dilation, padBefore }: Window,
  size: number,
): [tap: number, at: number][] {
  return Array.from({ length: kernel }, (_, tap): [number, number] => [
    tap,
    output * stride + tap * dilation - padBefore,
  ]).filter(([, at]) => at >= 0 && at < size)
}

/**
 * A convolution of one image straight from its definition, or without weights a max pooling. The
 * functional models are held against it. Maps go by row, column and channel.
 */
export function computeDirectly(
  { input, output, vertical, horizontal, groups }: Layer,
  inputs: ArrayLike<number>,
  weightAt?: (filter: number, channel: number, tap: number) => number,
): Float64Array {
  const channels = input.channels / groups
  const filters = output.channels / groups
  return Float64Array.from(
    { length: output.height * output.width * output.channels },
    (_, index) => {
      const pixel = Math.floor(index / output.channels)
      const filter = index % output.channels
      let result = weightAt ? 0 : -Infinity
      for (const [down, y] of listTaps(Math.floor(pixel / output.width), vertical, input.height)) {
        for (const [across, x] of listTaps(pixel % output.width, horizontal, input.width)) {
          const first =
            (y * input.width + x) * input.channels + Math.floor(filter / filters) * channels
          for (let channel = 0; channel < channels; channel++) {
            const value = inputs[first + channel]!
            result = weightAt
              ? result + value * weightAt(filter, channel, down * horizontal.kernel + across)
              : Math.max(result, value)
          }
        }
      }
      return result
    },
  )
}

export function countDifferences(a: ArrayLike<number>, b: ArrayLike<number>): number {
  return Array.from({ length: Math.max(a.length, b.length) }, (_, at) => at).filter(
    (at) => a[at] !== b[at],
  ).length
}
