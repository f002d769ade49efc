import { chipEnergyNotes } from '../chip/energy'
import type { DramSystem } from '../dram/system'
import type { BitMatrix } from '../mapping/mapping'
import type { PlannedLayer } from '../plan/plan-network'
import type { Network } from '../workload/network'
import type { RunSettings } from './expand'

/** What a reader of the result should know: assumptions, borrowed ideas and fallbacks. */
export function runNotes(
  network: Network,
  { accelerator, scheme }: RunSettings,
  layers: readonly PlannedLayer[],
  { device }: DramSystem,
  matrix: BitMatrix,
): string[] {
  const notes = [...network.notes, ...chipEnergyNotes(accelerator)]
  if (scheme.planner.name === 'smartshuttle') {
    notes.push("SmartShuttle's greedy rule is reconstructed from ROMANet's description of it.")
  }
  if (matrix.bankgroup[0]?.includes(0)) {
    notes.push('The mapping interleaves bank groups burst by burst, an idea borrowed from DASC.')
  }
  const fallbacks = layers.filter(({ fallback }) => fallback).length
  if (fallbacks > 0) {
    notes.push(
      `The scheme's planner has no plan for ${fallbacks} of the layers; romanet planned those.`,
    )
  }
  const { input, output } = accelerator.bits
  if (input !== output && layers.length > 1) {
    notes.push(
      `Feature maps between layers are stored at the ${input} bits in which they are read.`,
    )
  }
  if (device.note) notes.push(`${device.name}: ${device.note}`)
  return notes
}
