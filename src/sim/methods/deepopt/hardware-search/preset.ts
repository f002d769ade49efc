import { type Preset, resolveAccelerator } from '../../../chip/accelerator'
import { areaMm2, type Design } from './grid'
import type { SearchSettings } from './settings'

export function nameDesign({ rows, columns, weightKiB, inputKiB, outputKiB }: Design): string {
  return `${rows}x${columns}-w${weightKiB}-i${inputKiB}-o${outputKiB}`
}

/**
 * Converts a design to an accelerator preset. What the search does not set, such as the clock and
 * the banks, comes from the `default` preset.
 */
export function buildPreset(design: Design, settings: SearchSettings, name: string): Preset {
  const { rows, columns, weightKiB, inputKiB, outputKiB } = design
  const accelerator = resolveAccelerator({
    preset: 'default',
    name,
    array: { rows, columns },
    buffers: { inputKiB, weightKiB, outputKiB },
    bits: { ...settings.bits, output: settings.bits.input },
  })
  const area = areaMm2(design, settings).toFixed(2)
  return {
    ...accelerator,
    description: `A saved design of ${area} mm²: a ${rows} x ${columns} array with ${settings.bits.input}-bit data.`,
  }
}
