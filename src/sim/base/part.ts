import type { z } from 'zod'
import type { Entry } from './registry'
import { validate } from './schema'

/** A planner, layout or mapping: one stage of the pipeline, as its registry holds it. */
export interface Part<Stage> extends Entry {
  readonly citation: string | null
  readonly options: z.ZodType<Record<string, unknown>>
  /** For a plugin, the hash of its code. It is among a run's settings, so no result outlives that code. */
  readonly module?: string | undefined
  /** The stage with these options. Unknown or ill-typed options are input errors. */
  create(options: unknown): Stage
}

export function definePart<Stage, Options extends Record<string, unknown>>(
  part: Entry & {
    citation: string | null
    options: z.ZodType<Options>
    create(options: Options): Stage
  },
): Part<Stage> {
  return { ...part, create: (options) => part.create(validate(part.options, options)) }
}
