import type { PartSettings, SchemeSettings } from '../../sim/experiment/schemes'
import { describeSwitches } from '../../sim/experiment/switches'
import { describeValue } from '../compare/comparison'
import type { Run } from '../api/records'

export function describePart({ name, ...options }: PartSettings): string {
  // The diagram of the address bits shows a matrix better than its lists do, and the table of layers plans.
  if (name === 'matrix' || name === 'given') return name
  const given = Object.entries(options).map(([key, value]) => `${key} ${describeValue(value)}`)
  return given.length > 0 ? `${name} (${given.join(', ')})` : name
}

export function describeSearch({ search }: SchemeSettings): string | undefined {
  return search && `for ${search.objective} at ${search.effort} effort`
}

/** Fusion, residency and double buffers, as the run had them. */
export function describeRunSwitches({ settings: { scheme }, tuning }: Run): string {
  if (tuning) return `tuned for ${tuning.objective}: ${describeSwitches(scheme, tuning.chosen)}`
  return scheme.planner.name === 'given' ? 'switches as in its plans' : describeSwitches(scheme)
}
