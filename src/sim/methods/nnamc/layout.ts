import { CITATIONS } from '../citations'
import { definePart } from '../../base/part'
import { inHalves } from '../../layout/halves'
import type { Layout, Placement } from '../../layout/layout'
import { describeClasses, pickMajority, Sapu, type StreamClass } from './sapu'
import { TILE_OPTIONS, TilePlacement } from '../../layout/tile'
import type { TiledTensor } from '../../layout/tiled-tensor'

/** The tiles of each layer's operands that the SAPU sees, evenly spaced. */
const SAMPLED_TILES = 256
/**
 * The kernel size that the SAPU is told. A tile's elements are fetched once each, so no window
 * occurs, and this only sets how many differences it remembers.
 */
const KERNEL = 3
const ONE_BYTE = { input: 8, weight: 8, output: 8, partialSum: 8 }

/**
 * Classifies each stored tensor by its reads. `twin` is the same placement with one address for
 * each element, which is what the SAPU must see.
 */
function classifyTensors(real: TilePlacement, twin: TilePlacement): StreamClass[] {
  const units = new Map<TiledTensor, Sapu>()
  twin.tensors.forEach((tensor, index) => {
    tensor.elementOrder = real.tensors[index]!.elementOrder
    units.set(tensor, new Sapu({ ...tensor.firstTile, pixel: 1, kernel: KERNEL }))
  })
  twin.sampleReads(SAMPLED_TILES, ({ count, starts, ends }) => {
    for (let run = 0; run < count; run++) {
      units.get(twin.tensorAt(starts[run]!))!.seeRun(starts[run]!, ends[run]!)
    }
  })
  return [...units.values()].map(({ votes }) => pickMajority(votes))
}

function partitioned(
  tiles: TilePlacement,
  burstBytes: number,
  classify: () => StreamClass[],
): Placement {
  // The classes are found only when asked for, as counting bursts needs none.
  let known: StreamClass[] | undefined
  const classes = (): StreamClass[] => (known ??= classify())
  return inHalves(
    tiles,
    burstBytes,
    (_, index) => classes()[index] === 'stride',
    () => [describeClasses(classes())],
  )
}

export const partition = definePart({
  name: 'nnamc',
  description:
    'As tile, with the tensors that are read with a stride in the upper half of the DRAM.',
  citation: CITATIONS.nnamc,
  options: TILE_OPTIONS,
  create({ elementOrder }): Layout {
    return (layers, accelerator, burstBytes) => {
      const tiles = new TilePlacement(layers, accelerator, burstBytes, elementOrder)
      const bytewise = layers.map((layer) => ({
        ...layer,
        nest: { ...layer.nest, bits: ONE_BYTE },
      }))
      return partitioned(tiles, burstBytes, () =>
        classifyTensors(tiles, new TilePlacement(bytewise, accelerator, 1, 'channels-last')),
      )
    }
  },
})
