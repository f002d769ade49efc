import { expect, test } from 'vitest'
import * as library from '../../src/main/library/model'
import { PLANNERS } from '../../src/sim/methods'
import { recoverBankPlan } from '../../src/sim/methods/rolling/planner/common-plan'
import { chipEnergyPj, countCompute } from '../../src/sim/plan/compute'
import { countTraffic } from '../../src/sim/plan/counter'
import { Problem } from '../../src/sim/plan/planning/problem'
import { validatePlan } from '../../src/sim/plan/validator'
import { acceleratorWith, nestFor, networkOf } from '../support/model'

const LAYER = {
  kind: 'conv',
  input: { height: 56, width: 56, channels: 64 },
  filters: 256,
  kernel: 3,
  padding: 1,
}
const USUAL = acceleratorWith()
const WIDE = acceleratorWith({ bits: { input: 16, weight: 24, output: 16, partialSum: 48 } })

const planWith = (name, nest, accelerator) =>
  PLANNERS.get(name)
    .create({})
    .planLayer(new Problem(nest, accelerator, 'single'))

const LAYER_PLANNERS = PLANNERS.names.filter((name) => !['best', 'given'].includes(name))

test.each(LAYER_PLANNERS)("%s follows the nest's widths, and not the accelerator's", (name) => {
  const costOn = (nest, accelerator) => {
    const plan = planWith(name, nest, accelerator)
    const compute = countCompute(nest, plan.tile, plan.dataflow, accelerator)
    expect(validatePlan(nest, plan, accelerator)).toEqual([])
    return { plan, energy: chipEnergyPj(nest, countTraffic(nest, plan), compute, accelerator) }
  }
  const wide = costOn(nestFor(LAYER, WIDE), WIDE)
  expect(costOn(nestFor(LAYER, WIDE), USUAL)).toEqual(wide)
  expect(costOn(nestFor(LAYER, USUAL), USUAL).plan).not.toEqual(wide.plan)
})

test("a program's nest takes the widths of the accelerator that it is costed on", () => {
  const nest = library.nestOf(networkOf(LAYER).layers[0], 1)
  const plan = planWith('romanet', nestFor(LAYER, USUAL), USUAL)
  expect(library.countCompute(nest, plan.tile, plan.dataflow, WIDE)).toEqual(
    countCompute(nestFor(LAYER, WIDE), plan.tile, plan.dataflow, WIDE),
  )
  expect(library.validatePlan(nest, plan, USUAL)).toEqual([])
  expect(library.validatePlan(nest, plan, WIDE)).not.toEqual([])
})

test("rolling's split of the banks is recovered from a plan's form, whatever its label", () => {
  const nest = nestFor(LAYER, USUAL)
  const plan = planWith('rolling', nest, USUAL)
  const banks = recoverBankPlan(nest, plan, USUAL)
  expect(banks.activationBanks + banks.weightBanks).toBe(16)
  expect(recoverBankPlan(nest, { ...plan, label: 'mine' }, USUAL)).toEqual(banks)
  const other = { ...planWith('romanet', nest, USUAL), label: plan.label }
  expect(recoverBankPlan(nest, other, USUAL)).toBeNull()
})
