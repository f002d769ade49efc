import { CITATIONS } from '../../citations'
import { sum } from '../../../base/math'
import { definePart, type Part } from '../../../base/part'
import { choice, fields, flag } from '../../../base/schema'
import type { Accelerator } from '../../../chip/accelerator'
import { perAxis, wholeAxis } from '../../../plan/boxes'
import { countTraffic, type Traffic } from '../../../plan/counter'
import type { Operand } from '../../../plan/plan'
import type { PlannedLayer } from '../../../plan/planning/plan-network'
import { BLOCK_LENGTH } from '../planner'
import { type Sweep, listSweeps, sweptGrid } from '../../../plan/sweeps'
import type { Masks } from '../../../workload/sparsity/masks'
import type { Access } from '../../../layout/access'
import type { Layout } from '../../../layout/layout'
import { axisOrder, BLOCK_ORDERS } from '../../../layout/orders'
import { RoutedPlacement, type StoredTensor } from '../../../layout/routed'
import { countStreamBits, STREAMS } from './format'
import { BASES, type SparseOptions, SparseStorer, WEIGHT_ORDERS } from './storer'
import { countNonZerosPerPass } from './tally'

const UNPACKED_NOTE =
  "Each Index and NZ flag takes a whole word, which is more than dense storage. DASC's paper gives no layout for this baseline."

class SparsePlacement extends RoutedPlacement<StoredTensor> {
  constructor(
    private readonly layers: readonly PlannedLayer[],
    accelerator: Accelerator,
    burstBytes: number,
    private readonly masks: Masks,
    options: SparseOptions,
  ) {
    super(
      layers,
      accelerator,
      burstBytes,
      new SparseStorer(options, masks, accelerator, burstBytes),
    )
  }

  trafficOf(index: number): Traffic {
    const { masks } = this
    const { layer, nest, plan } = this.layers[index]!
    const { inputs, weight, addend, output } = this.accesses[index]!
    const over = (operand: Operand, perPass: (sweep: Sweep) => number): number =>
      sum(listSweeps(nest, plan, operand).map((sweep) => sweep.passes * perPass(sweep)))
    const once = (access: Access | undefined): number =>
      access ? countNonZerosPerPass(masks.ofView(access.view), access.grid) : 0
    const ofMap = (operand: Operand, access: Access | undefined): number =>
      over(operand, (sweep) =>
        once(access && { ...access, grid: sweptGrid(access.grid, operand, [sweep]) }),
      )
    const ofWeights = ({ channels }: Sweep): number => {
      if (!channels) return masks.nonZeroWeights(layer)
      const { groups, filters } = nest.extents
      // The mask runs by filter, channel and tap.
      return countNonZerosPerPass(masks.ofWeights(layer), {
        ...perAxis(() => wholeAxis(1)),
        rows: wholeAxis(groups * filters),
        columns: { ...wholeAxis(nest.extents.channels), span: () => channels },
        channels: wholeAxis(nest.taps),
      })
    }
    return {
      ...countTraffic(nest, plan),
      inputReads: sum(inputs.map((access) => ofMap('input', access))) + once(addend),
      weightReads:
        layer.multiplier === undefined ? over('weight', ofWeights) : ofMap('weight', weight),
      outputWrites: once(output),
    }
  }
}

function blockSparse(
  entry: Pick<Part<Layout>, 'name' | 'description' | 'citation'>,
  usual: Pick<SparseOptions, 'basis' | 'packed'>,
): Part<Layout> {
  return definePart({
    ...entry,
    options: fields({
      basis: choice(BASES)
        .default(usual.basis)
        .describe('A record for each tile, or each block once.'),
      blockOrder: choice(['auto', ...BLOCK_ORDERS])
        .default('auto')
        .describe('From the fastest axis on.'),
      weightOrder: choice(WEIGHT_ORDERS).default('tile').describe('By tile, or as one matrix.'),
      blockLength: BLOCK_LENGTH,
      packed: flag().default(usual.packed).describe('Whether a flag is one bit.'),
    }),
    create({ blockOrder, ...options }): Layout {
      const orders = (blockOrder === 'auto' ? BLOCK_ORDERS : [blockOrder]).map(axisOrder)
      const layout: Layout = (...given) => new SparsePlacement(...given, { ...options, orders })
      const expectedBits: Layout['expectedBits'] = (density, elementBits) => {
        if (density === 1) return elementBits
        const { blockLength: side, packed } = options
        const format = { block: { rows: side, columns: side }, elementBits, packed }
        const area = side * side
        const block = { blocks: 1, filled: 1 - (1 - density) ** area, nonZeros: density * area }
        return sum(STREAMS.map((stream) => countStreamBits(stream, block, format))) / area
      }
      return Object.assign(layout, {
        expectedBits,
        sparseNote: options.packed ? undefined : UNPACKED_NOTE,
      })
    },
  })
}

export const dasc = blockSparse(
  {
    name: 'dasc',
    description:
      'Block-sparse, as a whole map for windows of 3 or more and otherwise tile by tile.',
    citation: CITATIONS.dasc,
  },
  { basis: 'adaptive', packed: true },
)

export const drmaps = blockSparse(
  { name: 'drmaps', description: 'Block-sparse, tile by tile.', citation: CITATIONS.dasc },
  { basis: 'tile', packed: true },
)

export const drmap = blockSparse(
  {
    name: 'drmap',
    description: 'Block-sparse, tile by tile, with a whole word for each flag.',
    citation: CITATIONS.drmap,
  },
  { basis: 'tile', packed: false },
)
