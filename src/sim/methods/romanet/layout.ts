import { definePart } from '../../base/part'
import { fields } from '../../base/schema'
import { WEIGHTS_APART, withWeightsApart } from '../../layout/halves'
import type { Layout } from '../../layout/layout'
import { TILE_OPTIONS, TilePlacement } from '../../layout/tile'
import { CITATIONS } from '../citations'

export const tile = definePart({
  name: 'tile',
  description: 'Stores each tensor tile by tile, as its first reader fetches it.',
  citation: CITATIONS.romanet,
  options: fields({ ...TILE_OPTIONS.shape, weightsApart: WEIGHTS_APART }),
  create({ elementOrder, weightsApart }): Layout {
    return (layers, accelerator, burstBytes) =>
      withWeightsApart(
        new TilePlacement(layers, accelerator, burstBytes, elementOrder),
        burstBytes,
        weightsApart,
      )
  },
})
