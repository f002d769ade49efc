import { tabulatedPjPerBit } from '../../../chip/energy'
import type { DramLink } from '../../../chip/link'

/**
 * One of the three SRAMs. The model can learn its size only through these methods, which record
 * whether the size was ever a limit. If `binding` stays false, any larger SRAM gives the same
 * counts, and the hardware search reuses them.
 */
export class Sram {
  binding = false

  constructor(
    private readonly bits: number,
    readonly pjPerBit: number,
  ) {}

  holds(bits: number): boolean {
    if (bits > this.bits) this.binding = true
    return bits <= this.bits
  }

  /** How many of the `wanted` pieces fit. */
  fitting(pieceBits: number, wanted = Infinity): number {
    return this.holds(wanted * pieceBits) ? wanted : Math.floor(this.bits / pieceBits)
  }

  /** How many of `wanted` bits fit beside `used` bits. Negative if `used` alone does not fit. */
  spare(used: number, wanted: number): number {
    return this.holds(used + wanted) ? wanted : this.bits - used
  }
}

/** The accelerator of the paper's Fig. 3. Outputs have the width of inputs. */
export interface Hardware {
  /** The rows of the array (J). */
  readonly rows: number
  /** The columns of the array (K). */
  readonly columns: number
  readonly bits: { readonly weight: number; readonly input: number; readonly partialSum: number }
  readonly weightSram: Sram
  readonly inputSram: Sram
  readonly sumSram: Sram
  readonly link: DramLink
}

const BITS_PER_KIB = 8 * 1024

export function describeSram(kib: number): Sram {
  return new Sram(Math.floor(kib * BITS_PER_KIB), tabulatedPjPerBit(kib))
}
