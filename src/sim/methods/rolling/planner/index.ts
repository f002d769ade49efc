import { grouped, largestWhere } from '../../../base/math'
import { choice, fields, wholeNumber } from '../../../base/schema'
import { type Plan, TILES_HELD } from '../../../plan/plan'
import type { Problem } from '../../../plan/planning/problem'
import { countSplitUnits } from '../../../plan/split'
import { CITATIONS } from '../../citations'
import { definePlannerPart } from '../../planner-part'
import { type BankedChip, REUSES } from '../hardware/layer'
import { allocate, leastBanks, type Rules } from './allocation'
import { commonPlan, DATAFLOW } from './common-plan'
import { bankedChip, bankedLayer } from './shape'

function obstacle(problem: Problem, chip: BankedChip, fixed: number | undefined): string {
  const { bytes } = countSplitUnits(problem.accelerator, 'bank')
  if (Math.min(chip.inputDepth, chip.weightDepth) < 1)
    return `a bank of ${grouped(bytes)} bytes does not hold a word of ${chip.lanes} channels`
  const { activation, weight } = leastBanks(bankedLayer(problem.nest, 1), chip)
  const split = fixed === undefined ? '' : `, ${fixed} of the banks being for activations`
  return `whole rows need ${grouped(activation)} banks and a group of kernels ${grouped(weight)}, which is ${grouped((activation + weight) * bytes)} bytes with ${grouped(chip.banks * bytes)} available${split}`
}

/** Takes as many groups at a time as fit, and lets Algorithm 1 split the banks for them. */
function planLayer(problem: Problem, rules: Rules): Plan | null {
  const { nest, accelerator, buffering, totalBytes } = problem
  if (!accelerator.array.dataflows.includes(DATAFLOW))
    return problem.decline(`it is ${DATAFLOW}, which the array is not`)
  if (nest.rows.sampling !== 'window')
    return problem.decline('it has no rule for a transposed convolution')
  const chip = bankedChip(accelerator, nest.bits, totalBytes / TILES_HELD[buffering])
  const fits = (some: number): boolean => allocate(bankedLayer(nest, some), chip, rules) !== null
  const groups = largestWhere(nest.extents.groups, fits)
  if (groups === 0) return problem.decline(obstacle(problem, chip, rules.activationBanks))
  return commonPlan(problem, groups, allocate(bankedLayer(nest, groups), chip, rules)!)
}

export const rolling = definePlannerPart({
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
  create({ reuse, activationBanks }) {
    const rules = { activationBanks, reuse: reuse === 'best' ? undefined : reuse }
    return { planLayer: (problem) => planLayer(problem, rules) }
  },
})
