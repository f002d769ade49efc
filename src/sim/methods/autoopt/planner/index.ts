import type { z } from 'zod'
import { CITATIONS } from '../../citations'
import { grouped } from '../../../base/math'
import { definePlannerPart } from '../../planner-part'
import { choice, fields, flag, positiveNumber, wholeNumber } from '../../../base/schema'
import { PLAIN_LINK } from '../../../chip/link'
import { type LayerPlanner, ownDraft } from '../../../plan/planning/layer-planner'
import type { Network } from '../../../workload/network'
import { commonPlan, DATAFLOW } from './common-plan'
import type { Buffering, Plan } from '../../../plan/plan'
import type { Across, NetworkDraft } from '../../../plan/planning/planner'
import { countSplitUnits } from '../../../plan/split'
import type { Problem } from '../../../plan/planning/problem'
import { buildGeometry } from './geometry'
import { cheapestCut, rowBytes } from './layer'
import { BASELINE, FULL_SEARCH, buildMachine, type Rules } from './rules'
import { plainTask } from './options'
import { searchBatch, searchNetwork } from './network'
import { SPACES, subBlocksTaken } from './spaces'

const weight = positiveNumber(1e6).default(1).describe('What one such cycle counts in the search.')

const OPTIONS = fields({
  search: choice(['full', 'baseline'])
    .default('full')
    .describe("baseline is the paper's plain accelerator."),
  diagonalWrite: flag()
    .default(true)
    .describe('Without it, a map goes through DRAM if its reader pads on top.'),
  batchUpTo: wholeNumber(1, 65_536).optional().describe('Searches the batch up to this.'),
  inputLoadWeight: weight,
  weightLoadWeight: weight,
  computeWeight: weight,
  storeWeight: weight,
})

function buildRules(
  options: z.infer<typeof OPTIONS>,
  buffering: Buffering,
  { fusion, residency }: Across,
): Rules {
  const rules = options.search === 'full' ? FULL_SEARCH : BASELINE
  const doubled = SPACES.filter(
    (space) =>
      space.doubleInput && space.doubleOutput && (space.doubleWeight || space.residentWeights),
  )
  return {
    ...rules,
    weights: {
      input: options.inputLoadWeight,
      weight: options.weightLoadWeight,
      compute: options.computeWeight,
      store: options.storeWeight,
    },
    spaces: buffering === 'double' ? doubled : rules.spaces,
    fuses: fusion === false ? [] : rules.fuses,
    residency: residency ?? rules.residency,
    diagonalWrite: options.diagonalWrite,
  }
}

/** Plans one layer whose input and output both go through the DRAM. */
function planAlone(problem: Problem, rules: Rules): Plan | null {
  const { nest, accelerator, link } = problem
  if (!accelerator.array.dataflows.includes(DATAFLOW))
    return problem.decline(`it is ${DATAFLOW}, which the array is not`)
  if (nest.rows.sampling !== 'window')
    return problem.decline('it has no rule for a transposed convolution')
  const geometry = buildGeometry(nest, accelerator)
  if (!geometry)
    return problem.decline(
      `each of ${grouped(nest.extents.images)} images needs a row of the array, which has ${accelerator.array.rows}`,
    )
  const machine = buildMachine(accelerator, link.bitsPerCycle, rules)
  if (machine.subBlockBytes < 1)
    return problem.decline('its sub-blocks have less than a byte in each row')
  const task = plainTask(geometry, machine.subBlocks)
  const cut = cheapestCut(task, machine)
  if (cut) return commonPlan(cut, machine)
  const needed = subBlocksTaken(rules.spaces.at(-1)!, rowBytes(task, 1, 1), machine.subBlockBytes)
  const { bytes } = countSplitUnits(accelerator, 'subBlock')
  return problem.decline(
    `with all ${grouped(nest.extents.channels)} channels, one column needs ${grouped(needed)} sub-blocks, which is ${grouped(needed * bytes)} bytes with ${grouped(machine.subBlocks * bytes)} available`,
  )
}

/** Algorithm 2, which also decides what is fused and what stays on chip. */
function planAcrossLayers(network: Network, layers: LayerPlanner, given: Rules): NetworkDraft {
  const { accelerator, surroundings, nests } = layers
  const { bitsPerCycle, blockBits } = surroundings.link ?? PLAIN_LINK
  const rules = {
    ...given,
    words: { channels: surroundings.wordChannels ?? 1, blockBits },
    spaces: accelerator.array.dataflows.includes(DATAFLOW) ? given.spaces : [],
  }
  const found = searchNetwork(network, accelerator, bitsPerCycle, rules, nests)
  const chain = found.chain.map(({ situation, option: { cost, value } }) => {
    const draft = value
      ? ownDraft(commonPlan(value, found.machine, found.reserved))
      : layers.alone(network.layers[situation.index]!)
    return { situation, option: { cost, value: draft } }
  })
  return { fusions: found.fusions, chain }
}

export const autoopt = definePlannerPart({
  name: 'autoopt',
  description:
    'Searches 24 ways to use row-wise buffers, with maps kept on chip and fused pooling and additions.',
  citation: CITATIONS.autoopt,
  options: OPTIONS,
  traits: ({ search }) => ({
    defaults: { fusion: true, residency: search === 'full' },
    chooses: search === 'full' ? ['doubleBuffer'] : [],
  }),
  create(options) {
    const { batchUpTo } = options
    return {
      planLayer: (problem) => planAlone(problem, buildRules(options, problem.buffering, {})),
      planAcrossLayers: (network, layers, across) =>
        planAcrossLayers(network, layers, buildRules(options, layers.buffering, across)),
      ...(batchUpTo !== undefined && {
        chooseBatch({ network, accelerator, link, buffering, across }) {
          const rules = buildRules(options, buffering, across)
          const found = searchBatch(network, accelerator, link.bitsPerCycle, rules, batchUpTo)
          return found.machine.accelerator.batch
        },
      }),
    }
  },
})
