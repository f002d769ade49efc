import { tabulatedPjPerBit } from '../../../chip/energy'
import type { DramLink } from '../../../chip/link'

/**
 * One of the three SRAMs. The model learns its size only through these methods, so it knows whether
 * that size mattered: if `binding` stays false, any larger SRAM gives the same counts.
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

  /** How much of `wanted` fits beside `used`. Negative if even that does not. */
  spare(used: number, wanted: number): number {
    return this.holds(used + wanted) ? wanted : this.bits - used
  }
}

/** The accelerator of the paper's Fig. 3. Outputs have the width of inputs. */
export interface Hardware {
  /** J */
  readonly rows: number
  /** K */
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
