import { groupBy } from '../../../base/group-by'
import { JOULES_PER_PJ, type Objective, OBJECTIVES } from '../model/cost'
import { type Hardware, describeSram } from '../model/hardware'
import {
  type Accesses,
  countAccesses,
  computeArrayEnergyPj,
  countLayer,
  countLayerCycles,
  computeMemoryEnergyPj,
} from '../model/layer'
import { ORDERS, type Schedule, chooseSchedule, SCHEDULES } from '../model/schedules'
import type { Shape } from '../model/shape'
import { countUnitChannels } from '../model/tile'
import { type ArrayChoice, type Grid, buildDesignHardware } from './grid'
import { listDistinctShapes, type NamedShape } from './layers'
import type { SearchSettings } from './settings'

// Computes `scoreNetwork`, its plain twin, for every design of a grid. No design is skipped. It is
// faster because it counts a layer once for all the designs that must give the same counts.

export type PerObjective<T> = Record<Objective, T>

export function perObjective<T>(value: (objective: Objective) => T): PerObjective<T> {
  return Object.fromEntries(OBJECTIVES.map((name) => [name, value(name)])) as PerObjective<T>
}

/** A layer's counts under one schedule, and which SRAM sizes were a limit on them. */
interface Counted {
  readonly accesses: Accesses | null
  readonly cycles: number
  readonly weightsBind: boolean
  readonly inputsBind: boolean
  readonly sumsBind: boolean
}

function countWithLimits(shape: Shape, hardware: Hardware, schedule: Schedule): Counted {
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

function keepMinimum(least: Float64Array, index: number, value: number): void {
  if (value < least[index]!) least[index] = value
}

class Evaluation {
  readonly totals: PerObjective<Float64Array>
  /** One layer's lowest value so far on one array, for each combination of SRAM sizes. */
  private readonly least: PerObjective<Float64Array>
  /** The hardware for each combination of SRAM sizes. The array's size is set before each use. */
  private readonly hardware: (Hardware & { rows: number; columns: number })[]

  /** The access energy for each size of SRAM. */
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
    const schedules = [...new Set(ORDERS.map((order) => SCHEDULES[chooseSchedule(order, shape)]))]
    // Arrays that process the same channels and filters at once give this layer the same counts.
    const buildArrayKey = ({ rows, columns }: ArrayChoice): string =>
      [countUnitChannels(shape, rows), Math.min(columns, shape.filters)].join()
    for (const alike of groupBy(this.grid.arrays, buildArrayKey).values()) {
      const wanted = this.uniteSramChoices(alike)
      for (const values of Object.values(this.least)) values.fill(Infinity)
      for (const schedule of schedules) this.applySchedule(shape, schedule, alike[0]!, wanted)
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

  /** The SRAM combinations that at least one of these arrays allows, ascending. */
  private uniteSramChoices(arrays: readonly ArrayChoice[]): readonly number[] {
    if (arrays.length === 1) return arrays[0]!.srams
    const taken = new Uint8Array(this.grid.srams.length)
    for (const { srams } of arrays) for (const index of srams) taken[index] = 1
    const all: number[] = []
    for (let index = 0; index < taken.length; index++) if (taken[index]) all.push(index)
    return all
  }

  /** Costs a schedule for each `wanted` SRAM combination, and keeps the minima in `least`. */
  private applySchedule(
    shape: Shape,
    schedule: Schedule,
    array: ArrayChoice,
    wanted: readonly number[],
  ): void {
    const { energy, delay, ed, e2d, ed2 } = this.least
    const sizes = this.grid.sizes.length
    const pairs = sizes * sizes
    const arrayPj = computeArrayEnergyPj(shape, this.settings.bits, this.settings.fcEnergy)
    const known = new Array<Counted | undefined>(this.grid.srams.length)
    const { pjPerBit } = this
    for (let at = 0; at < wanted.length; at++) {
      const index = wanted[at]!
      const weights = (index / pairs) | 0
      const inputs = ((index - weights * pairs) / sizes) | 0
      const sums = index - weights * pairs - inputs * sizes
      // If the next smaller size of an SRAM was no limit, its counts hold for this size too.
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
        counted = countWithLimits(shape, hardware, schedule)
      }
      known[index] = counted
      const { accesses, cycles } = counted
      if (!accesses) continue
      const joules =
        (computeMemoryEnergyPj(
          shape,
          accesses,
          pjPerBit[weights]!,
          pjPerBit[inputs]!,
          pjPerBit[sums]!,
        ) +
          arrayPj) *
        JOULES_PER_PJ
      const product = joules * cycles
      keepMinimum(energy, index, joules)
      keepMinimum(delay, index, cycles)
      keepMinimum(ed, index, product)
      keepMinimum(e2d, index, product * joules)
      keepMinimum(ed2, index, product * cycles)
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
  for (const { shape, count: times } of listDistinctShapes(layers)) {
    evaluation.addLayer(shape, times)
    onLayer?.()
  }
  return evaluation.totals
}
