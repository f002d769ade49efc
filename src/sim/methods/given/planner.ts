import { z } from 'zod'
import { InputError } from '../../base/errors'
import { grouped } from '../../base/math'
import { definePlannerPart } from '../planner-part'
import { choice, fields, flag, listOf, text, wholeNumber } from '../../base/schema'
import { DATAFLOWS } from '../../chip/accelerator'
import { MAX_LAYERS } from '../../workload/limits'
import { perTensor } from '../../workload/tensor'
import { BUFFERINGS, HALOS, LOOPS, type Plan, SPLIT_UNITS } from '../../plan/plan'

interface NamedPlan {
  readonly name: string
  readonly plan: Plan
}

const size = wholeNumber(1, Number.MAX_SAFE_INTEGER)
const count = wholeNumber(0, Number.MAX_SAFE_INTEGER)
const KEPT = fields({ channels: count.optional(), across: choice(LOOPS).optional() })

const PLAN = fields({
  tile: fields({
    images: size,
    groups: size,
    rows: size,
    columns: size,
    channels: size,
    filters: size,
    firstRows: size.optional(),
  }),
  order: listOf(choice(LOOPS), LOOPS.length),
  halo: choice(HALOS),
  kept: fields({ input: KEPT.optional(), weight: KEPT.optional() }).optional(),
  dataflow: choice(DATAFLOWS),
  buffers: fields(
    perTensor(() => fields({ buffering: choice(BUFFERINGS), roomBytes: count.optional() })),
  ),
  split: fields({
    unit: z.preprocess(
      (unit) =>
        SPLIT_UNITS.find((each) => each.toLowerCase() === String(unit).toLowerCase()) ?? unit,
      z.enum(SPLIT_UNITS),
    ),
    unified: flag().optional(),
    outputRows: size.optional(),
  }).optional(),
  keepsOutputUntil: count.optional(),
  fuses: count.optional(),
  fusedInto: count.optional(),
  label: text().optional(),
})

export const given = definePlannerPart({
  name: 'given',
  description: 'Runs the plans that it is given, as an export has them.',
  citation: null,
  options: fields({ layers: listOf(fields({ name: text(4096), plan: PLAN }), MAX_LAYERS) }),
  traits: () => ({ tunable: false, hasFixedPlans: true }),
  create: ({ layers }) => ({
    listGivenPlans(network) {
      if (layers.length !== network.layers.length)
        throw new InputError(
          `There are plans for ${grouped(layers.length)} layers, and ${network.name} has ${grouped(network.layers.length)}.`,
        )
      return layers.map(({ name, plan }, index) => {
        const wanted = network.layers[index]!.name
        if (name !== wanted.trim())
          throw new InputError(
            `Plan ${index + 1} is for "${name}", but that layer of ${network.name} is "${wanted}".`,
          )
        return plan
      })
    },
  }),
})

/** The settings of that planner for these layers. */
export function givenPlans(layers: readonly NamedPlan[]): { name: string; layers: NamedPlan[] } {
  return { name: given.name, layers: layers.map(({ name, plan }) => ({ name, plan })) }
}
