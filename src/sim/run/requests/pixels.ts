import { InputError } from '../../base/errors'
import { ceilDiv, grouped } from '../../base/math'
import type { Allocator } from '../../mapping/allocator'
import { BATCH_SIZE, RequestBatch } from '../../workload/trace/batch'
import {
  pixelBytes,
  type Pixels,
  createPixelReaders,
  countTurns,
} from '../../workload/trace/pixels'

export interface Allocation {
  /** Each stream's image, as a distance in bursts from the start of its half. */
  readonly images: readonly { readonly upper: boolean; readonly offset: number }[]
  readonly footprintBytes: number
  readonly notes: readonly string[]
}

/** The images lie back to back. An allocator may put some in the upper half of the addresses. */
export function allocate(pixels: Pixels, burstBytes: number, allocator?: Allocator): Allocation {
  const bursts = ceilDiv(pixels.height * pixels.width * pixelBytes(pixels), burstBytes)
  const sorted = allocator?.sortStreams(pixels)
  const filled = [0, 0]
  const images = pixels.streams.map((_, index) => {
    const upper = sorted?.upper[index] ?? false
    return { upper, offset: bursts * filled[Number(upper)]!++ }
  })
  return {
    images,
    footprintBytes: (sorted ? 2 : 1) * Math.max(...filled) * bursts * burstBytes,
    notes: sorted?.notes ?? [],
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
  const readers = createPixelReaders(pixels)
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
