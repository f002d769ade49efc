import { z } from 'zod'

/** The value of one of sbatch's options. Slurm judges it, and gets it as one argument. */
const word = z
  .string()
  .regex(/^\P{Cc}{1,200}$/u, 'An option of Slurm is one line of up to 200 characters.')
  .optional()

export const SLURM_OPTIONS = z.object({
  /** Where the folder of each submission goes. The nodes must see it under the same path. */
  jobsFolder: z.string().optional(),
  partition: word,
  account: word,
  time: word,
  memory: word,
  /** The jobs of each task: an experiment's comparisons, or a study's runs. */
  perTask: z.int().positive().optional(),
  /** The tasks of each array that may run at once. */
  atOnce: z.int().positive().optional(),
})
export type SlurmOptions = z.infer<typeof SLURM_OPTIONS>
