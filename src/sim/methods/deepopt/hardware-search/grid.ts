import { InputError } from '../../../base/errors'
import { grouped } from '../../../base/math'
import { type Hardware, describeSram } from '../model/hardware'
import type { SearchSettings } from './settings'

const MAX_DESIGNS = 2_000_000
const UM2_PER_MM2 = 1e6

/** A point of the design space. The output buffer holds the partial sums. */
export interface Design {
  readonly rows: number
  readonly columns: number
  readonly weightKiB: number
  readonly inputKiB: number
  readonly outputKiB: number
}

/** One size of array, with every combination of SRAM sizes that fits the budget beside it. */
export interface ArrayChoice {
  readonly rows: number
  readonly columns: number
  /** The index of its first design in `Grid.designs`. */
  readonly first: number
  /** Indices of `Grid.srams`. */
  readonly srams: readonly number[]
}

export function areaMm2(design: Design, { area }: SearchSettings): number {
  const bytes = 1024 * (design.weightKiB + design.inputKiB + design.outputKiB)
  return (design.rows * design.columns * area.peUm2 + bytes * area.sramUm2PerByte) / UM2_PER_MM2
}

export function buildDesignHardware(
  design: Design,
  { bits, dram }: Pick<SearchSettings, 'bits' | 'dram'>,
): Hardware {
  return {
    rows: design.rows,
    columns: design.columns,
    bits,
    weightSram: describeSram(design.weightKiB),
    inputSram: describeSram(design.inputKiB),
    sumSram: describeSram(design.outputKiB),
    link: dram,
  }
}

/** Every design within the budget whose weight SRAM holds a weight for each PE. */
export class Grid {
  /** The sizes that an SRAM may have, in KiB, ascending. */
  readonly sizes: readonly number[]
  /**
   * Every combination of three sizes. The weight SRAM varies slowest and the output SRAM fastest.
   */
  readonly srams: readonly Omit<Design, 'rows' | 'columns'>[]
  readonly arrays: ArrayChoice[] = []
  readonly designs: Design[] = []

  constructor(settings: SearchSettings) {
    const { array, budgetMm2, bits } = settings
    const sizes = (this.sizes = [...new Set(settings.sramKiB)].sort((a, b) => a - b))
    this.srams = sizes.flatMap((weightKiB) =>
      sizes.flatMap((inputKiB) => sizes.map((outputKiB) => ({ weightKiB, inputKiB, outputKiB }))),
    )
    const listFittingSrams = (rows: number, columns: number): number[] =>
      [...this.srams.keys()].filter((index) => {
        const { weightKiB, inputKiB, outputKiB } = this.srams[index]!
        const fits =
          areaMm2({ rows, columns, weightKiB, inputKiB, outputKiB }, settings) <= budgetMm2
        return fits && rows * columns * bits.weight <= 8192 * weightKiB
      })
    for (let rows = array.least; ; rows += array.step) {
      const before = this.arrays.length
      for (
        let columns = roundUpSide(rows / array.aspect, settings);
        columns <= rows * array.aspect;
        columns += array.step
      ) {
        const srams = listFittingSrams(rows, columns)
        if (srams.length === 0) break
        this.add(rows, columns, srams)
      }
      // No array of this height fits. A taller one has at least as many columns, so it cannot
      // either.
      if (this.arrays.length === before) break
    }
  }

  private add(rows: number, columns: number, srams: readonly number[]): void {
    if (this.designs.length + srams.length > MAX_DESIGNS) {
      throw new InputError(
        `The grid has more than ${grouped(MAX_DESIGNS)} designs. Raise array.step, or give fewer sizes in sramKiB.`,
      )
    }
    this.arrays.push({ rows, columns, first: this.designs.length, srams })
    for (const index of srams) {
      const { weightKiB, inputKiB, outputKiB } = this.srams[index]!
      this.designs.push({ rows, columns, weightKiB, inputKiB, outputKiB })
    }
  }
}

/** Rounds a length up to the next side that an array of the grid may have. */
export function roundUpSide(length: number, { array: { least, step } }: SearchSettings): number {
  return least + step * Math.max(0, Math.ceil((length - least) / step))
}
