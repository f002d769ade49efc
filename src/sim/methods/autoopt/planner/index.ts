import type { z } from 'zod'
import { CITATIONS } from '../../citations'
import { ceilDiv, grouped } from '../../../base/math'
import { definePart } from '../../../base/part'
import { choice, fields, flag, positiveNumber, wholeNumber } from '../../../base/schema'
import { PLAIN_LINK } from '../../../chip/link'
import { ownDraft } from '../../../plan/planning/layer-planner'
import { isResident } from '../../../plan/nest'
import type { BufferUse, Buffering, Loop, Plan } from '../../../plan/plan'
import type { Across, NetworkPlanner } from '../../../plan/planning/plan-network'
import { countSplitUnits } from '../../../plan/split'
import type { Planner, Problem } from '../../../plan/planning/problem'
import { buildGeometry } from './geometry'
import { cheapestCut, type Choice, type Machine, rowBytes } from './layer'
import {
  BASELINE,
  FULL_SEARCH,
  buildMachine,
  plainTask,
  type Rules,
  searchBatch,
  searchNetwork,
} from './network'
import type { Priority } from './schedule'
import { SPACES, subBlocksTaken } from './spaces'

const DATAFLOW = 'output-stationary'

const ORDERS: Record<Priority, readonly Loop[]> = {
  input: ['images', 'groups', 'rows', 'columns', 'filters', 'channels'],
  weight: ['images', 'groups', 'filters', 'rows', 'columns', 'channels'],
}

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

function rulesOf(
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

/** A run starts with empty buffers, so weights that stay are still loaded once, as they are first used. */
function commonPlan(
  { task, space, priority, width, groups }: Choice,
  machine: Machine,
  reserved = 0,
): Plan {
  const { geometry, nest, outputRows } = task
  const { accelerator, subBlockBytes } = machine
  const bytes = rowBytes(task, accelerator, width, groups)
  const unit = countSplitUnits(accelerator, 'subBlock').bytes
  const whole = (perRow: number): number => ceilDiv(perRow, subBlockBytes) * unit
  const room = (tensor: 'input' | 'output', double: boolean): BufferUse => {
    const first = space.unified ? bytes[tensor] * accelerator.array.rows : whole(bytes[tensor])
    if (isResident(nest, tensor)) return { buffering: 'resident', roomBytes: first }
    return {
      buffering: double ? 'double' : 'single',
      roomBytes: first + (double ? whole(bytes[tensor]) : 0),
    }
  }
  const stay = task.hasWeights && nest.weighted
  const order = ORDERS[priority]
  const { extents } = nest
  return {
    tile: {
      ...extents,
      groups,
      filters: geometry.tileFilters,
      ...(geometry.folded
        ? { rows: Math.min(extents.rows, width * geometry.rows.outputs) }
        : { columns: width }),
    },
    order,
    halo: 'none',
    ...(stay && { kept: { weight: { across: order[0]! } } }),
    dataflow: DATAFLOW,
    buffers: {
      input: room('input', space.doubleInput),
      weight: {
        buffering: stay ? 'stream' : space.doubleWeight ? 'double' : 'single',
        roomBytes: reserved * unit + (space.doubleWeight ? 2 : 1) * whole(bytes.weight),
      },
      output: room('output', space.doubleOutput),
    },
    split: { unit: 'subBlock', outputRows, ...(space.unified && { unified: true }) },
    label: `${priority} tiles outside`,
  }
}

/** One layer from and to the DRAM. */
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
  const needed = subBlocksTaken(
    rules.spaces.at(-1)!,
    rowBytes(task, accelerator, 1, 1),
    machine.subBlockBytes,
  )
  const { bytes } = countSplitUnits(accelerator, 'subBlock')
  return problem.decline(
    `with all ${grouped(nest.extents.channels)} channels, one column needs ${grouped(needed)} sub-blocks, which is ${grouped(needed * bytes)} bytes with ${grouped(machine.subBlocks * bytes)} available`,
  )
}

export const autoopt = definePart({
  name: 'autoopt',
  description:
    'Searches 24 ways to use row-wise buffers, with maps kept on chip and fused pooling and additions.',
  citation: CITATIONS.autoopt,
  options: OPTIONS,
  create(options): Planner {
    const alone: Planner = (problem) => planAlone(problem, rulesOf(options, problem.buffering, {}))
    const acrossLayers: NetworkPlanner['acrossLayers'] = (network, layers, across) => {
      const { accelerator, buffering, surroundings, nests } = layers
      const runs = accelerator.array.dataflows.includes(DATAFLOW)
      const { bitsPerCycle, blockBits } = surroundings.link ?? PLAIN_LINK
      const perBurst = Math.ceil(blockBits / accelerator.bits.input)
      const wordChannels = Math.min(surroundings.wordChannels ?? 1, perBurst)
      const rules = { ...rulesOf(options, buffering, across), wordChannels }
      const found = searchNetwork(
        network,
        accelerator,
        bitsPerCycle,
        runs ? rules : { ...rules, spaces: [] },
        nests,
      )
      const chain = found.chain.map(({ situation, option: { cost, value } }) => {
        const draft = value
          ? ownDraft(commonPlan(value, found.machine, found.reserved))
          : layers.alone(network.layers[situation.index]!)
        return { situation, option: { cost, value: draft } }
      })
      return { fusions: found.fusions, chain }
    }
    const { batchUpTo } = options
    const chooseBatch: NetworkPlanner['chooseBatch'] = (
      network,
      accelerator,
      link,
      buffering,
      across,
    ) =>
      searchBatch(
        network,
        accelerator,
        link.bitsPerCycle,
        rulesOf(options, buffering, across),
        batchUpTo!,
      ).machine.accelerator.batch
    return Object.assign(alone, { acrossLayers }, batchUpTo === undefined ? {} : { chooseBatch })
  },
})
