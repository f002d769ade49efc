import type { Allocator } from '../../mapping/allocator'
import type { Region } from '../../mapping/mapping'
import { countTurns, createPixelReaders, type Streams } from '../../workload/trace/pixels'
import { RegionSorter } from './regions'
import { describeClasses, pickMajority, Sapu, type StreamClass } from './sapu'

/** A regular stream repeats itself long before this many reads. */
const CLASSED_READS = 2 ** 20

/** The class that the SAPU gives each stream. It sees the addresses, and never the stream's name. */
export function classifyStreams(pixels: Streams): StreamClass[] {
  return createPixelReaders(pixels).map((next) => {
    const sapu = new Sapu({ ...pixels, pixel: pixels.bits })
    for (let left = Math.min(CLASSED_READS, countTurns(pixels)); left > 0; left--) {
      sapu.see(next() * pixels.bits)
    }
    return pickMajority(sapu.votes)
  })
}

/** NNAMC's allocator: buffers that are read with a stride go to the upper half of the addresses. */
export function createStrideAllocator(regions: readonly Region[]): Allocator {
  return {
    sortStreams(pixels) {
      const classes = classifyStreams(pixels)
      return { upper: classes.map((name) => name === 'stride'), notes: [describeClasses(classes)] }
    },
    sortTrace: (capacityBytes, burstBytes) => new RegionSorter(regions, capacityBytes, burstBytes),
  }
}
