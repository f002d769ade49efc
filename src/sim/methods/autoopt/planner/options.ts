import { ceilDiv, sum } from '../../../base/math'
import { compulsoryElements } from '../../../plan/bounds'
import type { MapFlow } from '../../../plan/map-flow'
import { isResident, type Nest, NOTHING_ON_CHIP } from '../../../plan/nest'
import type { Holding, Option, Situation } from '../../../plan/residency'
import { type Geometry, leastOutputRows } from './geometry'
import type { Home, Homes } from './homes'
import { cheapestCut, type Choice, type Machine, type Task } from './layer'
import type { Rules } from './rules'

/** The task of an operation whose input and output both go through external memory. */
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

/**
 * The output rows per slice that are tried. Thinner slices keep more of the array busy, and thicker
 * ones may suit the next layer.
 */
function outputRowsFrom(least: number): number[] {
  return Array.from({ length: Math.max(least, 8) + 1 }, (_, extra) => least + extra)
}

/** The options of each operation of one network, with these sub-blocks kept for its weights. */
export class Options {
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
    const options = (geometry ? this.listTasks(situation, geometry) : []).flatMap((task) => {
      const value = this.cheapest(task)
      return value ? { value, cost: value.cycles, tag: task.outputRows } : []
    })
    // The fallback needs all the SRAM for a layer with MACs, so it is no option beside resident
    // maps or weights.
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
  private countRowBytes(home: Home, channels: number, sliceRows: number, { bits }: Nest): number {
    return Math.ceil((sliceRows * home.columns * channels * bits.input) / 8)
  }

  private listTasks({ index, nest, holdings, until }: Situation, geometry: Geometry): Task[] {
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
      // The parts of a concatenated map are interleaved, so the first to be written reserves room
      // for all.
      const rooms = new Map<number, number>()
      const claim = (claimed: Home, sliceRows: number): void => {
        for (const { map, channels } of claimed.parts)
          rooms.set(map, this.countRowBytes(claimed, channels, sliceRows, nest))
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

  /** The output rows per slice that resident input maps dictate, and the fewest that are legal. */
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
