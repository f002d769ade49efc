import { CITATIONS } from '../../citations'
import { grouped, largestWhere } from '../../../base/math'
import { definePart } from '../../../base/part'
import { choice, fields, wholeNumber } from '../../../base/schema'
import type { Accelerator } from '../../../chip/accelerator'
import { type BankedChip, type BankPlan, type Reuse, REUSES } from '../hardware/layer'
import { isProduct, type Nest } from '../../../plan/nest'
import { type BufferUse, firstSize, type Loop, type Plan, TILES_HELD } from '../../../plan/plan'
import { countSplitUnits } from '../../../plan/split'
import type { Planner, Problem } from '../../../plan/planning/problem'
import { allocate, leastBanks } from './allocation'
import { bankedChip, bankedLayer, imagesPerTile } from './shape'

const DATAFLOW = 'output-stationary'

const ORDERS: Record<Reuse, readonly Loop[]> = {
  weight: ['groups', 'filters', 'images', 'rows', 'columns', 'channels'],
  activation: ['groups', 'images', 'rows', 'columns', 'filters', 'channels'],
}

function commonPlan(
  { nest, accelerator, buffering }: Problem,
  groups: number,
  banks: BankPlan,
): Plan {
  const { extents } = nest
  const room = (count: number): BufferUse => ({
    buffering: buffering === 'double' ? 'double' : 'ring',
    roomBytes: TILES_HELD[buffering] * count * countSplitUnits(accelerator, 'bank').bytes,
  })
  const { firstRows, rows } = banks
  const cut = !isProduct(nest) && firstRows < extents.rows
  return {
    tile: {
      ...extents,
      images: imagesPerTile(nest),
      groups,
      filters: banks.sliceFilters,
      ...(cut && { rows }),
      ...(cut && firstRows !== rows && { firstRows }),
    },
    order: ORDERS[banks.reuse],
    halo: 'none',
    dataflow: DATAFLOW,
    buffers: {
      input: room(banks.activationBanks),
      weight: room(banks.weightBanks),
      output: { buffering: 'stream', roomBytes: 0 },
    },
    split: { unit: 'bank' },
    label: `${banks.reuse} reuse`,
  }
}

/** What a plan of this planner says of the banks, or of one half of a ping-pong. `null` for any other plan. */
export function recoverBankPlan(nest: Nest, plan: Plan, accelerator: Accelerator): BankPlan | null {
  const { tile, buffers, label } = plan
  const reuse = REUSES.find((each) => label === `${each} reuse`)
  const resident = Object.values(buffers).some(({ buffering }) => buffering === 'resident')
  if (!reuse || nest.fused || resident) return null
  const banks = ({ buffering, roomBytes }: BufferUse): number =>
    roomBytes / TILES_HELD[buffering] / countSplitUnits(accelerator, 'bank').bytes
  return {
    activationBanks: banks(buffers.input),
    weightBanks: banks(buffers.weight),
    reuse,
    sliceFilters: tile.filters,
    firstRows: firstSize(tile, 'rows'),
    rows: tile.rows,
  }
}

function obstacle(problem: Problem, chip: BankedChip, fixed: number | undefined): string {
  const { bytes } = countSplitUnits(problem.accelerator, 'bank')
  if (Math.min(chip.inputDepth, chip.weightDepth) < 1)
    return `a bank of ${grouped(bytes)} bytes does not hold a word of ${chip.lanes} channels`
  const { activation, weight } = leastBanks(bankedLayer(problem.nest, 1), chip)
  const split = fixed === undefined ? '' : `, ${fixed} of the banks being for activations`
  return `whole rows need ${grouped(activation)} banks and a group of kernels ${grouped(weight)}, which is ${grouped((activation + weight) * bytes)} bytes with ${grouped(chip.banks * bytes)} available${split}`
}

export const rolling = definePart({
  name: 'rolling',
  description:
    'Shares the banks between activations and weights for each layer, and refills them as rings.',
  citation: CITATIONS.rolling,
  options: fields({
    reuse: choice(['best', ...REUSES])
      .default('best')
      .describe('The operand that stays.'),
    activationBanks: wholeNumber(1, 2 ** 24)
      .optional()
      .describe('A fixed split. If left out, it is searched.'),
  }),
  create({ reuse, activationBanks }): Planner {
    const rules = { activationBanks, reuse: reuse === 'best' ? undefined : reuse }
    return (problem) => {
      const { nest, accelerator, buffering, totalBytes } = problem
      if (!accelerator.array.dataflows.includes(DATAFLOW))
        return problem.decline(`it is ${DATAFLOW}, which the array is not`)
      if (nest.rows.sampling !== 'window')
        return problem.decline('it has no rule for a transposed convolution')
      const chip = bankedChip(accelerator, totalBytes / TILES_HELD[buffering])
      const fits = (some: number): boolean =>
        allocate(bankedLayer(nest, some), chip, rules) !== null
      const groups = largestWhere(nest.extents.groups, fits)
      if (groups === 0) return problem.decline(obstacle(problem, chip, activationBanks))
      return commonPlan(problem, groups, allocate(bankedLayer(nest, groups), chip, rules)!)
    }
  },
})
