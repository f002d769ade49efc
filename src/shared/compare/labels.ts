import { keyToWords } from '../../sim/base/form'
import { readOwn } from '../../sim/base/schema'
import { settingFields } from '../../sim/experiment/fields'

export const TOTAL_SRAM = 'totalSramKiB'
/** The value of a facet that a run does not have. It is never shown: see `nameUnset`. */
export const UNSET = 'not set'
/** The value of a facet that a row from elsewhere does not give. */
export const UNKNOWN = 'not given'

const LABELS: Partial<Record<string, string>> = {
  workload: 'Workload',
  scheme: 'Scheme',
  experiment: 'Experiment',
  'accelerator.name': 'Accelerator',
  'dram.device': 'Device',
  deviceContent: "Device's content",
  workloadContent: "Workload's content",
  modelVersion: "Model's version",
  [TOTAL_SRAM]: 'Total SRAM (KiB)',
}

const MORE_LABELS: Partial<Record<string, string>> = {
  'accelerator.preset': 'Accelerator preset',
  'density.weights': 'Weight density',
  'density.activations': 'Activation density',
  isolate: 'Isolated layers',
  'scheme.planner.name': 'Planner',
  'scheme.layout.name': 'Layout',
  'scheme.mapping.name': 'Mapping',
  'scheme.doubleBuffer': 'Double buffers',
  'scheme.search.objective': 'Objective',
  'scheme.search.effort': 'Effort',
  'scheme.tuned.objective': 'Tuning',
}

/** The label of a hardware setting or of one of the main facets, with its unit in brackets. */
export function findHardwareLabel(path: string): string | undefined {
  const field = settingFields().find((each) => each.path === path)
  return readOwn(LABELS, path) ?? (field && field.label + (field.unit ? ` (${field.unit})` : ''))
}

/** A facet's name for people. One without a label of its own gets the words of its path. */
export function labelFacet(path: string): string {
  const known = findHardwareLabel(path) ?? readOwn(MORE_LABELS, path)
  if (known) return known
  const [, number, field] = /^schemes\.(\d+)(\..+)?$/.exec(path) ?? []
  if (number !== undefined) {
    const scheme = `scheme ${Number(number) + 1}`
    return field ? `${labelFacet(`scheme${field}`)} of ${scheme}` : keyToWords(scheme)
  }
  const [, layer, tensor] = /^density\.layers\.(.+?)(?:\.(weights|input|output))?$/.exec(path) ?? []
  if (layer !== undefined) return `Density of the ${tensor ?? 'weights'} of ${layer}`
  const words = path.replace(/^(accelerator|scheme)\./, '').replaceAll('.', ' ')
  return keyToWords(words).replace(/^(Dram|Cpu)\b/, (initials) => initials.toUpperCase())
}

/** Whether a facet is the density of all weights or all activations, which is 1 where it is left out. */
export function isDensity(path: string): boolean {
  return path === 'density.weights' || path === 'density.activations'
}

/** What it means that a run does not have this setting. */
function nameUnset(path: string): string {
  if (isDensity(path) || path === 'density') return 'dense'
  if (path === 'isolate') return 'all'
  if (path.startsWith('scheme.tuned.')) return 'untuned'
  return /^(cpu|scheme\.\w+)\./.test(path) ? 'n/a' : 'default'
}

/** A value for people: a flag is on or off, and a list or a set of fields loses its JSON marks. */
export function nameValue(path: string, value: string): string {
  if (path === 'workload' || path === 'scheme') return value
  if (value === UNKNOWN) return value
  if (value === UNSET) return nameUnset(path)
  if (path === 'scheme.tuned.objective') return `tuned for ${value}`
  if (value === 'true' || value === 'false') return value === 'true' ? 'on' : 'off'
  if (!/^[[{].*[\]}]$/.test(value)) return value
  return value
    .replaceAll('":', ' ')
    .replaceAll(',', ', ')
    .replace(/["[\]{}]/g, '')
}
