import {
  type PartSettings,
  readPlannerTraits,
  type SchemeSettings,
} from '../../sim/experiment/schemes'
import { describeSwitches } from '../../sim/experiment/switches'
import type { Plan } from '../../sim/plan/plan'
import type { Run } from '../records/records'
import { describeValue } from './words'

/** The plans of a planner that runs those in its settings, and chooses nothing. Absent for any other. */
export function readGivenPlans(planner: PartSettings): Plan[] | undefined {
  if (!readPlannerTraits({ planner }).hasFixedPlans) return undefined
  return (planner.layers as readonly { plan: Plan }[]).map(({ plan }) => plan)
}

/** A part's name, with its options in brackets. */
export function describePart(part: PartSettings): string {
  const { name, ...options } = part
  // A matrix and given plans are too long. The diagram of the address bits and the table of layers show them.
  if (name === 'matrix' || readGivenPlans(part)) return name
  const given = Object.entries(options).map(([key, value]) => `${key} ${describeValue(value)}`)
  return given.length > 0 ? `${name} (${given.join(', ')})` : name
}

export function describeSearch({ search }: SchemeSettings): string | undefined {
  return search && `for ${search.objective} at ${search.effort} effort`
}

/** Fusion, residency and double buffers, as the run had them. */
export function describeRunSwitches({ settings: { scheme }, tuning }: Run): string {
  if (tuning) return `tuned for ${tuning.objective}: ${describeSwitches(scheme, tuning.chosen)}`
  return readGivenPlans(scheme.planner) ? 'switches as in its plans' : describeSwitches(scheme)
}
