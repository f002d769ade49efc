import { groupBy } from '../../../base/group-by'
import { JOULES_PER_PJ, type Objective, OBJECTIVES } from '../model/cost'
import { type Hardware, describeSram } from '../model/hardware'
import {
  type Accesses,
  countAccesses,
  arrayEnergyPj,
  countLayer,
  countLayerCycles,
  memoryEnergyPj,
} from '../model/layer'
import { ORDERS, type Schedule, scheduleName, SCHEDULES } from '../model/schedules'
import type { Shape } from '../model/shape'
import { countUnitChannels } from '../model/tile'
import { type ArrayChoice, type Grid, buildDesignHardware } from './grid'
import { distinctShapes, type NamedShape } from './layers'
import type { SearchSettings } from './settings'

// `networkValue` for every design of a grid. No design is skipped; the speed comes from counting a
// layer once for all the designs that it cannot tell apart.

export type PerObjective<T> = Record<Objective, T>

export function perObjective<T>(value: (objective: Objective) => T): PerObjective<T> {
  return Object.fromEntries(OBJECTIVES.map((name) => [name, value(name)])) as PerObjective<T>
}

/** A layer's counts under one schedule, and which SRAMs had a part in them. */
interface Counted {
  readonly accesses: Accesses | null
  readonly cycles: number
  readonly weightsBind: boolean
  readonly inputsBind: boolean
  readonly sumsBind: boolean
}

function count(shape: Shape, hardware: Hardware, schedule: Schedule): Counted {
  const { weightSram, inputSram, sumSram } = hardware
  weightSram.binding = inputSram.binding = sumSram.binding = false
  const counts = countLayer(shape, hardware, schedule)
  return {
    accesses: counts && countAccesses(counts, hardware.bits),
    cycles: counts ? countLayerCycles(shape, counts) : Infinity,
    weightsBind: weightSram.binding,
    inputsBind: inputSram.binding,
    sumsBind: sumSram.binding,
  }
}

function lower(least: Float64Array, index: number, value: number): void {
  if (value < least[index]!) least[index] = value
}

class Evaluation {
  readonly totals: PerObjective<Float64Array>
  /** One layer's values on one array, for each choice of SRAMs. */
  private readonly least: PerObjective<Float64Array>
  /** For each choice of SRAMs. The array is set before each use. */
  private readonly hardware: (Hardware & { rows: number; columns: number })[]

  /** For each size of SRAM. */
  private readonly pjPerBit: Float64Array

  constructor(
    private readonly grid: Grid,
    private readonly settings: SearchSettings,
  ) {
    this.totals = perObjective(() => new Float64Array(grid.designs.length))
    this.least = perObjective(() => new Float64Array(grid.srams.length))
    this.pjPerBit = Float64Array.from(grid.sizes, (kib) => describeSram(kib).pjPerBit)
    this.hardware = grid.srams.map((srams) =>
      buildDesignHardware({ rows: 0, columns: 0, ...srams }, settings),
    )
  }

  addLayer(shape: Shape, times: number): void {
    const schedules = [...new Set(ORDERS.map((order) => SCHEDULES[scheduleName(order, shape)]))]
    // The layer sees an array only through the channels and filters that it takes at once.
    const unitOf = ({ rows, columns }: ArrayChoice): string =>
      [countUnitChannels(shape, rows), Math.min(columns, shape.filters)].join()
    for (const alike of groupBy(this.grid.arrays, unitOf).values()) {
      const wanted = this.sramsOfAny(alike)
      for (const values of Object.values(this.least)) values.fill(Infinity)
      for (const schedule of schedules) this.offer(shape, schedule, alike[0]!, wanted)
      for (const objective of OBJECTIVES) {
        const totals = this.totals[objective]
        const least = this.least[objective]
        for (const { first, srams } of alike) {
          for (let index = 0; index < srams.length; index++)
            totals[first + index]! += times * least[srams[index]!]!
        }
      }
    }
  }

  /** Ascending. */
  private sramsOfAny(arrays: readonly ArrayChoice[]): readonly number[] {
    if (arrays.length === 1) return arrays[0]!.srams
    const taken = new Uint8Array(this.grid.srams.length)
    for (const { srams } of arrays) for (const index of srams) taken[index] = 1
    const all: number[] = []
    for (let index = 0; index < taken.length; index++) if (taken[index]) all.push(index)
    return all
  }

  /** Lowers `least` to what this schedule costs. */
  private offer(
    shape: Shape,
    schedule: Schedule,
    array: ArrayChoice,
    wanted: readonly number[],
  ): void {
    const { energy, delay, ed, e2d, ed2 } = this.least
    const sizes = this.grid.sizes.length
    const pairs = sizes * sizes
    const arrayPj = arrayEnergyPj(shape, this.settings.bits, this.settings.fcEnergy)
    const known = new Array<Counted | undefined>(this.grid.srams.length)
    const { pjPerBit } = this
    for (let at = 0; at < wanted.length; at++) {
      const index = wanted[at]!
      const weights = (index / pairs) | 0
      const inputs = ((index - weights * pairs) / sizes) | 0
      const sums = index - weights * pairs - inputs * sizes
      // A smaller SRAM that did not bind gave the same counts.
      const lessSums = sums > 0 ? known[index - 1] : undefined
      const lessInputs = inputs > 0 ? known[index - sizes] : undefined
      const lessWeights = weights > 0 ? known[index - pairs] : undefined
      let counted: Counted
      if (lessSums && !lessSums.sumsBind) counted = lessSums
      else if (lessInputs && !lessInputs.inputsBind) counted = lessInputs
      else if (lessWeights && !lessWeights.weightsBind) counted = lessWeights
      else {
        const hardware = this.hardware[index]!
        hardware.rows = array.rows
        hardware.columns = array.columns
        counted = count(shape, hardware, schedule)
      }
      known[index] = counted
      const { accesses, cycles } = counted
      if (!accesses) continue
      const joules =
        (memoryEnergyPj(shape, accesses, pjPerBit[weights]!, pjPerBit[inputs]!, pjPerBit[sums]!) +
          arrayPj) *
        JOULES_PER_PJ
      const product = joules * cycles
      lower(energy, index, joules)
      lower(delay, index, cycles)
      lower(ed, index, product)
      lower(e2d, index, product * joules)
      lower(ed2, index, product * cycles)
    }
  }
}

/** Each objective of a network on each design. `onLayer` is called after each distinct layer. */
export function evaluate(
  layers: readonly NamedShape[],
  grid: Grid,
  settings: SearchSettings,
  onLayer?: () => void,
): PerObjective<Float64Array> {
  const evaluation = new Evaluation(grid, settings)
  for (const { shape, count: times } of distinctShapes(layers)) {
    evaluation.addLayer(shape, times)
    onLayer?.()
  }
  return evaluation.totals
}
