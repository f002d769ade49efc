import { type Accelerator, resolveAccelerator } from '../../../chip/accelerator'
import { perImage } from '../planner/network'
import { cell, type Section } from '../../../study/study'
import { type Optimised, searchWith } from './setup'

/** The paper's accelerator with other sizes. Its buffer has a row for each row of the array. */
function buildVariant({ side = 128, rowKiB = 256, subBlocks = 8 }): Accelerator {
  const quarter = (side * rowKiB) / 4
  return resolveAccelerator({
    preset: 'autoopt',
    array: { rows: side, columns: side },
    buffers: { inputKiB: 2 * quarter, weightKiB: quarter, outputKiB: quarter, subBlocks },
  })
}

/** The hardware to compare, with each size halved and doubled. The paper's own points are lost with its Fig. 9. */
const VARIANTS = [
  ['Rows of 128 KiB', { rowKiB: 128 }],
  ['Rows of 512 KiB', { rowKiB: 512 }],
  ['Array of 64 x 64', { side: 64 }],
  ['Array of 256 x 256', { side: 256 }],
  ['4 sub-blocks', { subBlocks: 4 }],
  ['16 sub-blocks', { subBlocks: 16 }],
] as const

export function reportHardwareVariants(all: readonly Optimised[]): Section {
  const series = VARIANTS.map(([name, change]) => ({
    name,
    values: all.map(
      ({ network, best }) =>
        perImage(best[0]!) / perImage(searchWith(network, { accelerator: buildVariant(change) })),
    ),
  }))
  const title = "The speed-up of other hardware over the paper's"
  const categories = all.map(({ network }) => network.name)
  const rows = categories.map((name, index) => [
    name,
    ...series.map(({ values }) => cell(values[index]!, 2)),
  ])
  return {
    tables: [
      { name: 'hardware', title, header: ['Network', ...series.map(({ name }) => name)], rows },
    ],
    figures: [
      { name: 'hardware', title, valueLabel: 'Speed-up', unit: 'ratio', categories, series },
    ],
  }
}
