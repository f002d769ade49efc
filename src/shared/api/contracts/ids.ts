import { z } from 'zod'

export const PROJECT_ID = z.object({ projectId: z.string() })

/** An experiment's id, or its name for the latest one so named. */
export const EXPERIMENT_ID = z.object({ experiment: z.string() })

/** A run's id, and the index of one of its layers. */
export const LAYER_OF_RUN = EXPERIMENT_ID.extend({ run: z.string(), layer: z.int().optional() })
