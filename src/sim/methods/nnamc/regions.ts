import { InputError } from '../../base/errors'
import type { TraceSorter } from '../../mapping/allocator'
import { describeClasses, pickMajority, Sapu, type StreamClass } from './sapu'
import type { Region } from '../../mapping/mapping'

interface Span {
  readonly start: number
  readonly end: number
}

function overlap(a: Span, b: Span): boolean {
  return a.start < b.end && b.start < a.end
}

/**
 * NNAMC's allocator for a trace, whose buffers already have addresses. A first pass classes each
 * region. One that lies in the wrong half then changes places with the same bytes of the other half.
 */
export class RegionSorter implements TraceSorter {
  private readonly half: number
  /** The bytes of each region, rounded out to whole bursts. */
  private readonly spans: Span[]
  private readonly units: Sapu[]

  constructor(regions: readonly Region[], capacityBytes: number, burstBytes: number) {
    if (regions.length === 0) {
      throw new InputError(
        'nnamc needs the regions that a trace reads, and their parameters. Give its mapping the option regions: [{start, height, width, pixelBytes, kernel}].',
      )
    }
    this.half = capacityBytes / 2
    this.spans = regions.map(({ start, height, width, padding, pixelBytes }, index) => {
      const end = start + (height + 2 * padding) * (width + 2 * padding) * pixelBytes
      if (end > capacityBytes || end - start > this.half) {
        throw new InputError(`Region ${index} of nnamc does not fit a half of the DRAM.`)
      }
      return { start: start - (start % burstBytes), end: Math.ceil(end / burstBytes) * burstBytes }
    })
    this.units = regions.map(({ height, width, padding, pixelBytes: pixel, kernel }) => {
      return new Sapu({ height: height + 2 * padding, width: width + 2 * padding, pixel, kernel })
    })
  }

  get classes(): StreamClass[] {
    return this.units.map(({ votes }) => pickMajority(votes))
  }

  get notes(): string[] {
    return [describeClasses(this.classes)]
  }

  /** For the first pass, in which every address stays where it is. */
  see(address: number, write: boolean): number {
    const region = this.spans.findIndex(({ start, end }) => address >= start && address < end)
    if (!write && region >= 0) this.units[region]!.see(address)
    return address
  }

  /** Where each address goes, once all reads were seen. */
  mover(): (address: number) => number {
    const { half, classes } = this
    const pieces = this.spans.flatMap(({ start, end }, region) => {
      const upper = classes[region] === 'stride'
      return [
        { region, start, end: Math.min(end, half), moves: upper },
        { region, start: Math.max(start, half) - half, end: end - half, moves: !upper },
      ].filter((piece) => piece.start < piece.end)
    })
    const moving = pieces.filter(({ moves }) => moves)
    for (const piece of moving) {
      const other = pieces.find((each) => !each.moves && overlap(piece, each))
      if (!other) continue
      throw new InputError(
        `Regions ${piece.region} and ${other.region} of nnamc share a burst, or would in the half where they belong. Move one.`,
      )
    }
    return (address) => {
      const offset = address % half
      if (!moving.some(({ start, end }) => offset >= start && offset < end)) return address
      return address < half ? address + half : offset
    }
  }
}
