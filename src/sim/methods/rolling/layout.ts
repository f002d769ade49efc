import { CITATIONS } from '../citations'
import { ceilDiv } from '../../base/math'
import { definePart } from '../../base/part'
import { fields, flag } from '../../base/schema'
import type { Accelerator } from '../../chip/accelerator'
import { spanLength, type Span } from '../../plan/axis'
import type { Box, TileGrid } from '../../plan/boxes'
import { WEIGHTS_APART, withWeightsApart } from '../../layout/halves'
import type { Layout } from '../../layout/layout'
import { ELEMENT_ORDERS } from '../../layout/orders'
import type { RunCollector } from '../../layout/requests'
import { RoutedPlacement, type StoredTensor, type Storer } from '../../layout/routed'
import { tiledStorer } from '../../layout/tile'

interface Words {
  readonly channels: number
  /** Whether the last word of a pixel is filled up. */
  readonly padded: boolean
  readonly elementBits: number
  readonly burstBytes: number
}

/**
 * A feature map row by row, without copies of any halo. A row has the first word of each of its
 * pixels, then the second, and so on, a word being some channels of one pixel.
 */
class RowTensor implements StoredTensor {
  base = 0
  elementOrder = ELEMENT_ORDERS['channels-last']
  readonly bursts: number
  /** Of a pixel, padding included. */
  private readonly channels: number

  constructor(
    private readonly grid: TileGrid,
    private readonly words: Words,
  ) {
    const { images, rows, columns, groups, channels } = grid
    const real = groups.extent * channels.extent
    this.channels = words.padded ? ceilDiv(real, words.channels) * words.channels : real
    const elements = images.extent * rows.extent * columns.extent * this.channels
    this.bursts = ceilDiv(elements * words.elementBits, 8 * words.burstBytes)
  }

  locate(box: Box, into: RunCollector): void {
    if (spanLength(box.columns) === 0) return
    const { rows, columns } = this.grid
    const spans = this.listChannelSpans(box)
    for (let image = box.images.start; image < box.images.end; image++) {
      for (let row = box.rows.start; row < box.rows.end; row++) {
        const origin = (image * rows.extent + row) * columns.extent * this.channels
        for (const span of spans) this.locateInRow(origin, box.columns, span, into)
      }
    }
  }

  /** Among all the channels of a pixel. A span that takes the last one takes the padding too. */
  private listChannelSpans({ groups, channels }: Box): Span[] {
    const each = this.grid.channels.extent
    const all = this.grid.groups.extent * each
    const spans =
      spanLength(channels) === each
        ? [{ start: groups.start * each, end: groups.end * each }]
        : Array.from({ length: spanLength(groups) }, (_, index) => {
            const first = (groups.start + index) * each
            return { start: first + channels.start, end: first + channels.end }
          })
    return spans.map(({ start, end }) => ({ start, end: end === all ? this.channels : end }))
  }

  private locateInRow(origin: number, columns: Span, channels: Span, into: RunCollector): void {
    const { channels: full, elementBits, burstBytes } = this.words
    const perBurst = (8 * burstBytes) / elementBits
    const add = (start: number, end: number): void =>
      into.add(
        this.base + Math.floor((start * elementBits) / (8 * burstBytes)),
        this.base + ceilDiv(end * elementBits, 8 * burstBytes),
      )
    for (
      let first = channels.start - (channels.start % full);
      first < channels.end;
      first += full
    ) {
      const width = Math.min(full, this.channels - first)
      const from = Math.max(0, channels.start - first)
      const to = Math.min(width, channels.end - first)
      const line = origin + first * this.grid.columns.extent
      // A gap shorter than a burst skips none.
      if (width - (to - from) < perBurst)
        add(line + columns.start * width + from, line + (columns.end - 1) * width + to)
      else
        for (let x = columns.start; x < columns.end; x++)
          add(line + x * width + from, line + x * width + to)
    }
  }
}

function countWordChannels({ array }: Accelerator): number {
  return array.rows
}

export const rows = definePart({
  name: 'rows',
  description:
    'Stores feature maps row by row without halo copies, in words of as many channels as the array has rows.',
  citation: CITATIONS.rolling,
  options: fields({
    padded: flag().default(false).describe('Fills up the last word of channels.'),
    weightsApart: WEIGHTS_APART,
  }),
  create({ padded, weightsApart }): Layout {
    const place: Layout = (layers, accelerator, burstBytes) => {
      const orders = [ELEMENT_ORDERS['channels-last']]
      const tiled = tiledStorer(burstBytes, orders)
      const storer: Storer<StoredTensor> = {
        ...tiled,
        featureMap(owner, elementBits) {
          if (owner.tensor === 'weight') return tiled.featureMap(owner, elementBits)
          const words = {
            channels: countWordChannels(accelerator),
            padded,
            elementBits,
            burstBytes,
          }
          return { tensor: new RowTensor(owner.grid, words), orders }
        },
      }
      return withWeightsApart(
        new RoutedPlacement(layers, accelerator, burstBytes, storer),
        burstBytes,
        weightsApart,
      )
    }
    return Object.assign(place, { countWordChannels })
  },
})
