import { oc, type } from '@orpc/contract'
import { z } from 'zod'
import type { RunDetail } from '../../../sim/dram/mapped-dram'
import type { ExperimentSpec } from '../../../sim/experiment/spec'
import type { PlanView } from '../../../sim/explain/plan'
import { EXPORT_OPTIONS } from '../../figure/options'
import type { Waterfall } from '../../text/waterfall'
import { JOB_OPTIONS } from '../jobs'
import { EXPECTED_LABELS, LABEL_CHANGES, STATES } from '../../records/labels'
import type { ExperimentResults, ExperimentSummary, RunProgress } from '../../records/records'
import { SLURM_OPTIONS } from '../slurm'
import { EXPERIMENT_ID } from './ids'

export const EXPERIMENTS_CONTRACT = {
  experiments: {
    /** What an experiment's text says. Nothing is stored. */
    read: oc
      .input(z.object({ fileName: z.string(), yaml: z.string() }))
      .output(type<{ spec: ExperimentSpec; runCount: number }>()),
    /** A page of the history, the latest experiment first. */
    list: oc
      .input(
        z
          .object({
            projectId: z.string(),
            before: z.string().regex(/^\d+$/),
            limit: z.int().positive(),
            unfinished: z.boolean(),
            state: z.enum(STATES),
            search: z.string().max(200),
          })
          .partial()
          .optional(),
      )
      .output(type<ExperimentSummary[]>()),
    summary: oc.input(EXPERIMENT_ID).output(type<ExperimentSummary>()),
    /** With `expected`, it fails as a stale write unless those fields are still stored so. */
    update: oc
      .input(EXPERIMENT_ID.extend({ changes: LABEL_CHANGES, expected: EXPECTED_LABELS.optional() }))
      .output(type<void>()),
    /** Copies an experiment with its runs, into its own project or another. */
    duplicate: oc
      .input(EXPERIMENT_ID.extend({ projectId: z.string().optional() }))
      .output(type<ExperimentSummary>()),
    /** Checks an experiment, and counts its runs. Nothing is stored. */
    count: oc.input(z.object({ spec: z.unknown() })).output(type<number>()),
    /** Stores an experiment and starts its runs, here or on Slurm. It answers with what was stored already as done. */
    create: oc
      .input(
        z.object({
          projectId: z.string(),
          spec: z.unknown(),
          /** The YAML that `spec` was read from, to keep its comments. */
          source: z.string().optional(),
          slurm: SLURM_OPTIONS.optional(),
        }),
      )
      .output(type<ExperimentSummary>()),
    /** An experiment with its runs. `layers: false` leaves out their layers, which are most of a large sweep. */
    get: oc
      .input(EXPERIMENT_ID.extend({ layers: z.boolean().optional() }))
      .output(type<ExperimentResults>()),
    /** YAML that runs the experiment again as it ran, with its comments, and what a reader should know of it. `pinned` has its references to versions of hardware. */
    source: oc
      .input(EXPERIMENT_ID)
      .output(type<{ yaml: string; notes: string[]; pinned: string[] }>()),
    /** Stores what Slurm has finished, and answers with the tasks that have not ended. */
    collect: oc.input(EXPERIMENT_ID).output(type<number>()),
    /** What the mapping did in each run of one comparison. */
    details: oc
      .input(EXPERIMENT_ID.extend({ comparison: z.int() }))
      .output(type<(RunDetail | null)[]>()),
    /** The plan of one run for the layer with this index. */
    plan: oc
      .input(EXPERIMENT_ID.extend({ run: z.string(), layer: z.int() }))
      .output(type<PlanView>()),
    /** Does the runs that lie between two of one comparison, given by their ids, or between a search and its runner-up. */
    waterfall: oc
      .input(
        EXPERIMENT_ID.extend({ ...JOB_OPTIONS.shape, from: z.string().optional(), to: z.string() }),
      )
      .output(type<Waterfall>()),
    progress: oc.input(EXPERIMENT_ID).output(type<RunProgress[]>()),
    /** Answers once this process has no more of its runs under way. */
    wait: oc.input(EXPERIMENT_ID).output(type<void>()),
    cancel: oc.input(EXPERIMENT_ID).output(type<void>()),
    /** Starts again the runs that were cancelled or interrupted, or that failed. It is `false` while any is under way. */
    resume: oc
      .input(EXPERIMENT_ID.extend({ slurm: SLURM_OPTIONS.optional() }))
      .output(type<boolean>()),
    export: oc.input(EXPERIMENT_ID.extend({ options: EXPORT_OPTIONS })).output(type<Blob>()),
  },
}
