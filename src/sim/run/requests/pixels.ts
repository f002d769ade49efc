import { InputError } from '../../base/errors'
import { ceilDiv, grouped } from '../../base/math'
import { describeClasses, pickMajority, Sapu, type StreamClass } from '../../methods/nnamc/sapu'
import { BATCH_SIZE, RequestBatch } from '../../workload/trace/batch'
import {
  pixelBytes,
  type Pixels,
  createPixelReader,
  type Streams,
  countTurns,
} from '../../workload/trace/pixels'

/** A regular stream repeats itself long before this. */
const CLASSED_READS = 2 ** 20

export interface Allocation {
  /** Each stream's image, as a distance in bursts from the start of its half. */
  readonly images: readonly { readonly upper: boolean; readonly offset: number }[]
  readonly footprintBytes: number
  readonly notes: readonly string[]
}

function readersOf(pixels: Streams): (() => number)[] {
  return pixels.streams.map((stream, index) =>
    createPixelReader(stream, pixels, pixels.seed + index),
  )
}

/** What the SAPU makes of each stream. It gets the addresses, and never the stream's name. */
export function classifyStreams(pixels: Streams): StreamClass[] {
  return readersOf(pixels).map((next) => {
    const sapu = new Sapu({ ...pixels, pixel: pixels.bits })
    for (let left = Math.min(CLASSED_READS, countTurns(pixels)); left > 0; left--) {
      sapu.see(next() * pixels.bits)
    }
    return pickMajority(sapu.votes)
  })
}

/** The images lie back to back. In a partition, those read with a stride do so in the upper half. */
export function allocate(pixels: Pixels, burstBytes: number, partitioned: boolean): Allocation {
  const bursts = ceilDiv(pixels.height * pixels.width * pixelBytes(pixels), burstBytes)
  const classes = partitioned ? classifyStreams(pixels) : []
  const filled = [0, 0]
  const images = pixels.streams.map((_, index) => {
    const upper = classes[index] === 'stride'
    return { upper, offset: bursts * filled[Number(upper)]!++ }
  })
  return {
    images,
    footprintBytes: (partitioned ? 2 : 1) * Math.max(...filled) * bursts * burstBytes,
    notes: partitioned ? [describeClasses(classes)] : [],
  }
}

/** The streams' requests in turn, with addresses in bursts. */
export function* pixelRequests(
  pixels: Pixels,
  { images, footprintBytes }: Allocation,
  burstBytes: number,
  capacity: number,
): Generator<RequestBatch> {
  if (footprintBytes > capacity * burstBytes) {
    throw new InputError(
      `The images of ${pixels.name} need a DRAM of ${grouped(footprintBytes)} bytes under this mapping, and this one has ${grouped(capacity * burstBytes)}. Add ranks.`,
    )
  }
  const bases = images.map(({ upper, offset }) => offset + (upper ? capacity / 2 : 0))
  const readers = readersOf(pixels)
  const share = pixelBytes(pixels) / burstBytes
  const batch = new RequestBatch()
  for (let left = countTurns(pixels) * readers.length, turn = 0; left > 0; left -= batch.count) {
    batch.count = Math.min(BATCH_SIZE, left)
    for (let i = 0; i < batch.count; i++, turn = (turn + 1) % readers.length) {
      batch.addresses[i] = bases[turn]! + Math.floor(readers[turn]!() * share)
    }
    yield batch
  }
}
