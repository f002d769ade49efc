import sram from '../../../resources/accelerators/sram-energy.json'
import type { Accelerator, Widths } from './accelerator'

/** DeepOpt's factor from 45 nm at 0.9 V to 65 nm at 1 V (its kappa). */
const TO_65_NM = 65 / 45 / 0.81

/** DeepOpt's e_R, from 0.86 pJ for a register of 16 bits, and its e_D. Only its own model uses them. */
export const REGISTER_PJ_PER_BIT = (0.86 * TO_65_NM) / 16
export const DRAM_PJ_PER_BIT = 200 * REGISTER_PJ_PER_BIT

export const TABULATED_KIB = {
  least: sram.smallestKiB,
  most: sram.smallestKiB + sram.pjPerBit.length - 1,
}

/** The nearest size that the table has. */
function tabulatedKiB(kib: number): number {
  return Math.min(TABULATED_KIB.most, Math.max(TABULATED_KIB.least, Math.round(kib)))
}

export function tabulatedPjPerBit(kib: number): number {
  return sram.pjPerBit[tabulatedKiB(kib) - sram.smallestKiB]!
}

/** The energy per bit of one bank, so that splitting the SRAM otherwise changes nothing. */
export function sramPjPerBit({ energy, buffers }: Accelerator): number {
  return energy.sramPjPerBit ?? tabulatedPjPerBit(buffers.bankKiB)
}

/** DeepOpt's e_M: a 0.1 pJ 32-bit adder and a 0.2 pJ 8-bit multiplier, scaled to the widths. */
export function defaultMacPj(bits: Omit<Widths, 'output'>): number {
  const adder = (0.1 * bits.partialSum) / 32
  const multiplier = (0.2 * bits.weight * bits.input) / 64
  return TO_65_NM * (adder + multiplier)
}

export function macPj({ energy }: Accelerator, bits: Widths): number {
  return energy.macPj ?? defaultMacPj(bits)
}

export function chipEnergyNotes(accelerator: Accelerator): string[] {
  const { bankKiB } = accelerator.buffers
  const used = tabulatedKiB(bankKiB)
  if (accelerator.energy.sramPjPerBit !== undefined || used === bankKiB) return []
  return [`The SRAM energy table has no bank of ${bankKiB} KiB; the entry for ${used} KiB is used.`]
}
