import { ceilDiv, sum } from '../../../base/math'
import { type Accelerator } from '../../../chip/accelerator'
import { type LayerKind, type Network, countWeights } from '../../../workload/network'
import { compulsoryElements } from '../../../plan/bounds'
import { MapFlow } from '../../../plan/map-flow'
import { isResident, type Nest, NOTHING_ON_CHIP } from '../../../plan/nest'
import { type Fusions, Nests, listOperations, possibleFusions } from '../../../plan/operations'
import {
  cheapestResidency,
  type Chosen,
  type Holding,
  type Option,
  type Situation,
} from '../../../plan/residency'
import { countSplitUnits } from '../../../plan/split'
import { type Geometry, buildGeometry, leastOutputRows } from './geometry'
import { type Home, Homes } from './homes'
import { cheapestCut, type Choice, type Machine, type Task } from './layer'
import { PRIORITIES } from './schedule'
import { SPACES } from './spaces'

/** What a search may do. */
export interface Rules extends Pick<
  Machine,
  'weights' | 'spaces' | 'priorities' | 'fewestTiles' | 'words'
> {
  readonly fuses: readonly LayerKind[]
  readonly residency: boolean
  /** Without it, an output cannot stay for a reader that has padding on top. */
  readonly diagonalWrite: boolean
  /** Whether an addition that is not fused may find and leave its maps on chip. */
  readonly additionsOnChip: boolean
}

export const FULL_SEARCH: Rules = {
  weights: { input: 1, weight: 1, compute: 1, store: 1 },
  spaces: SPACES,
  priorities: PRIORITIES,
  fewestTiles: false,
  fuses: ['pool', 'add'],
  residency: true,
  diagonalWrite: true,
  additionsOnChip: true,
}

/** The paper's baseline: single buffers, a unified input and output, and every map through external memory. */
export const BASELINE: Rules = {
  ...FULL_SEARCH,
  spaces: [SPACES.at(-1)!],
  priorities: ['input'],
  fewestTiles: true,
  residency: false,
}

export interface Found {
  readonly machine: Machine
  readonly fusions: Fusions
  readonly flow: MapFlow
  /** An operation for which the method has no plan has no choice. */
  readonly chain: readonly Chosen<Choice | null>[]
  /** The sub-blocks of the resident weights, or 0. */
  readonly reserved: number
  readonly cycles: number
}

export function buildMachine(
  accelerator: Accelerator,
  bitsPerCycle: number,
  rules: Rules,
  totalBytes?: number,
): Machine {
  const { count, bytes } = countSplitUnits(accelerator, 'subBlock', totalBytes)
  return {
    ...rules,
    accelerator,
    bitsPerCycle,
    subBlocks: count,
    subBlockBytes: Math.floor(bytes / accelerator.array.rows),
  }
}

/** An operation from and to external memory. */
export function plainTask(geometry: Geometry, free: number): Task {
  const outputRows = leastOutputRows(geometry)
  return {
    geometry,
    nest: geometry.nest,
    outputRows,
    free,
    hasWeights: false,
    residentInput: 0,
    residentOutput: 0,
  }
}

/** Thinner slices keep more of the array busy, and thicker ones may suit the next layer. */
function outputRowsFrom(least: number): number[] {
  return Array.from({ length: Math.max(least, 8) + 1 }, (_, extra) => least + extra)
}

/** The options of each operation of one network, with these sub-blocks kept for its weights. */
class Options {
  private readonly known = new Map<Geometry, Map<string, Choice | null>>()

  constructor(
    private readonly flow: MapFlow,
    private readonly homes: Homes,
    private readonly machine: Machine,
    private readonly rules: Rules,
    private readonly reserved: number,
  ) {}

  in(situation: Situation): Option<Choice | null>[] {
    const { index, nest } = situation
    const geometry = this.homes.geometries[index]
    const options = (geometry ? this.tasksIn(situation, geometry) : []).flatMap((task) => {
      const value = this.cheapest(task)
      return value ? { value, cost: value.cycles, tag: task.outputRows } : []
    })
    // Another planner needs all the SRAM, which a layer without MACs is let off.
    if (
      options.length > 0 ||
      nest.onChip !== NOTHING_ON_CHIP ||
      nest.fused ||
      (nest.weighted && this.reserved > 0)
    )
      return options
    return [{ value: null, cost: this.roughCycles(nest) }]
  }

  private roughCycles(nest: Nest): number {
    const { accelerator, bitsPerCycle } = this.machine
    const { array } = accelerator
    return (
      (compulsoryElements(nest) * nest.bits.input) / bitsPerCycle +
      nest.macs / (array.rows * array.columns)
    )
  }

  /** The bytes of one part of a home in a buffer row. */
  private roomOf(home: Home, channels: number, sliceRows: number, { bits }: Nest): number {
    return Math.ceil((sliceRows * home.columns * channels * bits.input) / 8)
  }

  private tasksIn({ index, nest, holdings, until }: Situation, geometry: Geometry): Task[] {
    const { flow, homes, machine, rules } = this
    const { layer } = flow.operations[index]!
    const target = flow.targetAt(index)
    const home = until === undefined ? undefined : homes.of(target, until)
    if (until !== undefined && (!home || (home.top > 0 && !rules.diagonalWrite))) return []
    const found = this.foundOnChip(index, geometry, holdings)
    if (!found || (layer.kind === 'add' && !rules.additionsOnChip && (home || found.outputRows)))
      return []
    const inputs = isResident(nest, 'input')
      ? flow
          .readsBy(index)
          .slice(0, layer.sources.length)
          .flatMap(({ maps }) => maps)
      : []
    const least = found.least
    const choices = found.outputRows ? [found.outputRows] : home ? outputRowsFrom(least) : [least]
    const blocks = (bytes: number): number => ceilDiv(bytes, machine.subBlockBytes)
    return choices.flatMap((outputRows) => {
      if (outputRows < least || (home && home.top > outputRows)) return []
      // The parts of a joined map lie among each other, so the first to be written claims room for all.
      const rooms = new Map<number, number>()
      const claim = (claimed: Home, sliceRows: number): void => {
        for (const { map, channels } of claimed.parts)
          rooms.set(map, this.roomOf(claimed, channels, sliceRows, nest))
      }
      for (const holding of holdings) claim(homes.of(holding.map, holding.until)!, holding.tag)
      if (home) claim(home, outputRows)
      const others = [...rooms].filter(([map]) => !(home && map === target))
      const own = others.filter(([map]) => inputs.includes(map)).map(([, bytes]) => bytes)
      const waiting = sum(
        others.filter(([map]) => !inputs.includes(map)).map(([, bytes]) => blocks(bytes)),
      )
      return {
        geometry,
        nest,
        outputRows,
        free: machine.subBlocks - this.reserved - waiting,
        hasWeights: this.reserved > 0 && layer.multiplier === undefined,
        residentInput:
          own.length > 1 ? sum(own.map(blocks)) * machine.subBlockBytes : (own[0] ?? 0),
        residentOutput: home ? rooms.get(target)! : 0,
      }
    })
  }

  /** The output rows that the slices of the maps on chip dictate, and the fewest that are legal. */
  private foundOnChip(
    index: number,
    geometry: Geometry,
    holdings: readonly Holding[],
  ): { outputRows: number | undefined; least: number } | null {
    const dictated = new Set<number>()
    let least = leastOutputRows(geometry)
    for (const read of this.flow.readsBy(index)) {
      const held = holdings.filter(({ map }) => read.maps.includes(map))
      if (held.length < read.maps.length) continue
      const isAddend = this.homes.isAddend(read)
      const [home, ...others] = held.map(({ map, until }) => this.homes.of(map, until)!) as [
        Home,
        ...Home[],
      ]
      if (
        others.some(
          ({ top, left, columns }) =>
            top !== home.top || left !== home.left || columns !== home.columns,
        )
      )
        return null
      for (const { tag } of held) dictated.add(isAddend ? tag : tag / geometry.rows.window.stride)
      const needed = isAddend
        ? ceilDiv(home.top + geometry.rows.outputs, geometry.pitch)
        : leastOutputRows(geometry, home.top)
      least = Math.max(least, needed)
    }
    const [outputRows] = dictated
    return dictated.size > 1 || !Number.isInteger(outputRows ?? 0) ? null : { outputRows, least }
  }

  private cheapest(task: Task): Choice | null {
    if (task.free < 1) return null
    const { geometry, nest, outputRows, free, hasWeights, residentInput, residentOutput } = task
    const { operands, addend, output } = nest.onChip
    const known = this.known.get(geometry) ?? new Map<string, Choice | null>()
    this.known.set(geometry, known)
    const key = [
      outputRows,
      free,
      hasWeights,
      residentInput,
      residentOutput,
      addend,
      output,
      ...operands,
    ].join()
    if (!known.has(key)) known.set(key, cheapestCut(task, this.machine))
    return known.get(key) ?? null
  }
}

/** The sub-blocks that hold the weights of all the layers. */
function subBlocksOfWeights(flow: MapFlow, homes: Homes, { subBlockBytes }: Machine): number {
  const weightBits = flow.operations.map(({ layer }, index) => {
    if (countWeights(layer) === 0) return 0
    const { extents, bits } = flow.nests[index]!
    const perFilter = countWeights(layer) / extents.filters
    const filterTiles = ceilDiv(extents.filters, homes.geometries[index]?.tileFilters ?? 1)
    return perFilter * filterTiles * bits.weight
  })
  return ceilDiv(sum(weightBits) / 8, subBlockBytes)
}

/** Algorithm 2 over a network. Whether the weights stay on chip is one choice for all of it. */
export function searchNetwork(
  network: Network,
  accelerator: Accelerator,
  bitsPerCycle: number,
  rules: Rules,
  nests = new Nests(accelerator),
): Found {
  const machine = buildMachine(accelerator, bitsPerCycle, rules)
  const { layers, isolated } = network
  const fits = new Map<Nest, boolean>()
  const fusions = new Map(
    [...possibleFusions(network)].filter(([host, follower]) => {
      if (!rules.fuses.includes(layers[follower]!.kind)) return false
      const nest = nests.of({ layer: layers[host]!, fused: layers[follower]! })
      if (!fits.has(nest)) {
        const geometry = buildGeometry(nest, accelerator)
        fits.set(
          nest,
          !!geometry &&
            !!cheapestCut(plainTask(geometry, machine.subBlocks), {
              ...machine,
              fewestTiles: true,
            }),
        )
      }
      return fits.get(nest)
    }),
  )
  const flow = new MapFlow(listOperations(network, fusions), accelerator, nests)
  const homes = new Homes(flow, accelerator)
  const mostBytes =
    rules.residency && !isolated
      ? machine.subBlocks * machine.subBlockBytes * accelerator.array.rows
      : 0
  const ofWeights = subBlocksOfWeights(flow, homes, machine)
  const mayStay =
    rules.spaces.some(({ residentWeights }) => residentWeights) &&
    ofWeights > 0 &&
    ofWeights < machine.subBlocks
  return (mayStay ? [0, ofWeights] : [0])
    .flatMap((reserved) => {
      const options = new Options(flow, homes, machine, rules, reserved)
      const chain = cheapestResidency(flow, mostBytes, (situation) => options.in(situation))
      return chain
        ? {
            machine,
            fusions,
            flow,
            chain,
            reserved,
            cycles: sum(chain.map(({ option }) => option.cost)),
          }
        : []
    })
    .reduce((best, other) => (other.cycles < best.cycles ? other : best))
}

/** The layers with MACs for which the method has no plan. */
function countUnplanned({ chain }: Found): number {
  return chain.filter(({ option, situation }) => !option.value && situation.nest.weighted).length
}

export function perImage({ cycles, machine }: Found): number {
  return cycles / machine.accelerator.batch
}

/** Of the powers of two up to `most`, the batch with the fewest cycles for each image. */
export function searchBatch(
  network: Network,
  accelerator: Accelerator,
  bitsPerCycle: number,
  rules: Rules,
  most: number,
): Found {
  let best = searchNetwork(network, { ...accelerator, batch: 1 }, bitsPerCycle, rules)
  for (let batch = 2; batch <= Math.min(most, accelerator.array.rows); batch *= 2) {
    const found = searchNetwork(network, { ...accelerator, batch }, bitsPerCycle, rules)
    if (countUnplanned(found) <= countUnplanned(best) && perImage(found) < perImage(best))
      best = found
  }
  return best
}
