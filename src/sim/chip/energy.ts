import sram from '../../../resources/accelerators/sram-energy.json'
import type { Accelerator } from './accelerator'

/** DeepOpt's factor from 45 nm at 0.9 V to 65 nm at 1 V (its kappa). */
const TO_65_NM = 65 / 45 / 0.81

/** The tabulated bank size, in KiB, that stands for the accelerator's. */
function tabulatedBankKiB({ buffers }: Accelerator): number {
  const largest = sram.smallestKiB + sram.pjPerBit.length - 1
  return Math.min(largest, Math.max(sram.smallestKiB, Math.round(buffers.bankKiB)))
}

/** The energy per bit of one bank, so that splitting the SRAM otherwise changes nothing. */
export function sramPjPerBit(accelerator: Accelerator): number {
  const entry = tabulatedBankKiB(accelerator) - sram.smallestKiB
  return accelerator.energy.sramPjPerBit ?? sram.pjPerBit[entry]!
}

/** DeepOpt's e_M: a 0.1 pJ 32-bit adder and a 0.2 pJ 8-bit multiplier, scaled to the widths. */
export function macPj({ energy, bits }: Accelerator): number {
  const adder = (0.1 * bits.partialSum) / 32
  const multiplier = (0.2 * bits.weight * bits.input) / 64
  return energy.macPj ?? TO_65_NM * (adder + multiplier)
}

export function chipEnergyNotes(accelerator: Accelerator): string[] {
  const { bankKiB } = accelerator.buffers
  const used = tabulatedBankKiB(accelerator)
  if (accelerator.energy.sramPjPerBit !== undefined || used === bankKiB) return []
  return [`The SRAM energy table has no bank of ${bankKiB} KiB; the entry for ${used} KiB is used.`]
}
