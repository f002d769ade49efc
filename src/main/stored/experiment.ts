import { z } from 'zod'
import type { Labels } from '../../shared/records/labels'
import { SLURM_OPTIONS } from '../../shared/api/slurm'
import type { SchemeSpec } from '../../sim/experiment/schemes'
import type { ExperimentSpec } from '../../sim/experiment/spec'
import { EFFORTS, OBJECTIVES } from '../../sim/methods/best/goal'
import { LAYER_KINDS } from '../../sim/workload/network'
import { AXIS_ORDERS, type DensitySettings } from '../../sim/workload/sparsity/settings'
import { defineStoredType } from './restore'
import { ANY_FIELDS, dictionary, list, object } from './shapes'

/** Options without a name go to the part that the scheme already has. */
const PART_CHOICE = z.looseObject({ name: z.string().optional() }).optional()

/** An experiment may give these for all its schemes, and a scheme for itself. */
const SEARCH_FIELDS = {
  tuned: z.boolean().optional(),
  objective: z.enum(OBJECTIVES).optional(),
  effort: z.enum(EFFORTS).optional(),
}

const SCHEME_SPEC = object<SchemeSpec>()({
  name: z.string(),
  preset: z.string().optional(),
  planner: PART_CHOICE,
  layout: PART_CHOICE,
  mapping: PART_CHOICE,
  doubleBuffer: z.boolean().optional(),
  fusion: z.boolean().optional(),
  residency: z.boolean().optional(),
  ...SEARCH_FIELDS,
})

const DENSITY = object<DensitySettings>()({
  weights: z.unknown().optional(),
  activations: z.unknown().optional(),
  seed: z.number().optional(),
  axes: z.enum(AXIS_ORDERS).optional(),
  layers: ANY_FIELDS.nullish(),
})

/** An experiment's file once it was read, with its short forms and its ranges written out. */
export const STORED_SPEC = defineStoredType<ExperimentSpec>(
  'experiment',
  object<ExperimentSpec>()({
    name: z.string().optional(),
    workloads: list(z.string()),
    accelerator: ANY_FIELDS,
    dram: ANY_FIELDS,
    cpu: ANY_FIELDS.optional(),
    density: DENSITY.optional(),
    isolate: list(z.enum(LAYER_KINDS)).optional(),
    schemes: list(SCHEME_SPEC),
    ...SEARCH_FIELDS,
    sweep: dictionary(list(z.unknown())),
    paired: list(list(z.string())).optional(),
  }),
)

/** The tags of an experiment or a project. */
export const STORED_TAGS = defineStoredType<Labels['tags']>('list of tags', list(z.string()))

/** Some runs of an experiment, as they were given to Slurm. Only the database has these. */
export const STORED_SUBMISSION = defineStoredType(
  'Slurm submission',
  z.object({
    folder: z.string(),
    options: SLURM_OPTIONS,
    arrays: list(z.object({ name: z.string(), first: z.number(), count: z.number() })),
    tasks: list(list(z.string())),
  }),
)
