import type { z } from 'zod'
import { definePart, type Part } from '../base/part'
import type { Entry } from '../base/registry'
import {
  type Planner,
  type PlannerAbilities,
  type PlannerTraits,
  USUAL_TRAITS,
} from '../plan/planning/planner'
import { FALLBACK } from './romanet/fallback'

export interface PlannerPart extends Part<Planner> {
  /** Its traits under options that were validated before. Screens ask this of stored runs. */
  readTraits(options: Readonly<Record<string, unknown>>): PlannerTraits
}

interface PlannerDefinition<Options> extends Entry {
  readonly citation: string | null
  readonly options: z.ZodType<Options>
  /** Where it departs from `USUAL_TRAITS`. */
  readonly traits?: (options: Options) => Partial<PlannerTraits>
  readonly create: (options: Options) => PlannerAbilities
}

export function definePlannerPart<Options extends Record<string, unknown>>({
  traits,
  create,
  ...entry
}: PlannerDefinition<Options>): PlannerPart {
  const readTraits = (options: Options): PlannerTraits => ({
    ...USUAL_TRAITS,
    ...traits?.(options),
  })
  return {
    ...definePart({
      ...entry,
      create: (options) => ({ ...readTraits(options), ...create(options), fallback: FALLBACK }),
    }),
    readTraits,
  }
}
