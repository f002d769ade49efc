import { z } from 'zod'
import { FieldError, inContext } from '../../base/errors'
import { product } from '../../base/math'
import { choice, fields, listOf, validate, wholeNumber } from '../../base/schema'
import { optionsIn } from '../options'
import { uniform } from './random'

const STREAMS = ['sequential', 'stride', 'window', 'random'] as const
export type Stream = (typeof STREAMS)[number]

const side = wholeNumber(1, 65_536)
const OPTIONS = fields({
  streams: z
    .preprocess((given) => String(given).split('+'), listOf(choice(STREAMS), 8))
    .default(['sequential', 'stride']),
  height: side.default(600),
  width: side.default(800),
  bits: wholeNumber(1, 1024).default(8),
  kernel: wholeNumber(2, 64).default(3),
  /** `paper` counts addresses in bits, and gives each a column of 8 bytes. */
  addressing: choice(['packed', 'paper']).default('packed'),
  seed: wholeNumber(1, 2 ** 31 - 1).default(1),
})

export type Image = Pick<z.infer<typeof OPTIONS>, 'height' | 'width' | 'kernel'>

/** Streams that each read an image of their own, one request for each pixel, and take turns. */
export interface Pixels extends z.infer<typeof OPTIONS> {
  readonly kind: 'pixels'
  readonly name: string
}

export type Streams = Omit<Pixels, 'kind' | 'name' | 'addressing'>

/** Reads a workload such as `pixels:streams=window+stride,bits=16`, if it names pixel streams. */
export function parsePixels(name: string): Pixels | undefined {
  const [match, tail = ''] = /^\s*pixels\s*(?::(.*))?$/is.exec(name) ?? []
  if (!match) return undefined
  return inContext(name, () => {
    const options = validate(OPTIONS, optionsIn(tail))
    if (options.kernel > Math.min(options.height, options.width)) {
      throw new FieldError(['kernel'], 'It is larger than the image.')
    }
    return { kind: 'pixels', name, ...options }
  })
}

/** Three loops, outermost first, whose every step reads `length` neighbouring pixels. */
export interface Scan {
  readonly counts: readonly [number, number, number]
  readonly steps: readonly [number, number, number]
  readonly length: number
}

export function buildScan(
  stream: Exclude<Stream, 'random'>,
  { height, width, kernel }: Image,
): Scan {
  switch (stream) {
    case 'sequential':
      return { counts: [1, 1, height], steps: [0, 0, width], length: width }
    case 'stride':
      return { counts: [1, width, height], steps: [0, 1, width], length: 1 }
    case 'window': {
      const counts = [height - kernel + 1, width - kernel + 1, kernel] as const
      return { counts, steps: [width, 1, width], length: kernel }
    }
  }
}

export function requestsIn(stream: Stream, image: Image): number {
  if (stream === 'random') return image.height * image.width
  const { counts, length } = buildScan(stream, image)
  return product(counts) * length
}

/** Interleaved streams end with the shortest, so that they run together throughout. */
export function countTurns(pixels: Streams): number {
  return Math.min(...pixels.streams.map((stream) => requestsIn(stream, pixels)))
}

export function countPixelRequests(pixels: Pixels): number {
  return countTurns(pixels) * pixels.streams.length
}

/** Gives a stream's pixels one by one, numbered row by row. */
export function createPixelReader(stream: Stream, image: Image, seed: number): () => number {
  if (stream === 'random') {
    const next = uniform(seed)
    return () => Math.floor(next() * image.height * image.width)
  }
  const { counts, steps, length } = buildScan(stream, image)
  let outer = 0
  let middle = 0
  let inner = 0
  let offset = 0
  return () => {
    const pixel = outer * steps[0] + middle * steps[1] + inner * steps[2] + offset
    if ((offset = (offset + 1) % length) > 0) return pixel
    if ((inner = (inner + 1) % counts[2]) > 0) return pixel
    if ((middle = (middle + 1) % counts[1]) === 0) outer++
    return pixel
  }
}

/** A pixel's size in the DRAM. */
export function pixelBytes({ bits, addressing }: Pick<Pixels, 'bits' | 'addressing'>): number {
  return addressing === 'paper' ? 8 * bits : bits / 8
}

/** A reader for each stream, with a seed of its own. */
export function createPixelReaders(pixels: Streams): (() => number)[] {
  return pixels.streams.map((stream, index) =>
    createPixelReader(stream, pixels, pixels.seed + index),
  )
}
