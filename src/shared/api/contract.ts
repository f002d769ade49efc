import { type ContractRouterClient, oc, type } from '@orpc/contract'
import { z } from 'zod'
import type { Preset } from '../../sim/chip/accelerator'
import { BUFFER_KINDS } from '../../sim/methods/rolling/hardware/layer'
import type { OrderValues } from '../../sim/methods/deepopt/hardware-search/layers'
import type { SearchResult } from '../../sim/methods/deepopt/hardware-search/search'
import type { RunDetail } from '../../sim/dram/mapped-dram'
import type { BankReport, BankSplit } from '../../sim/methods/rolling/explain/bank-report'
import type { BoundView } from '../../sim/explain/bounds'
import type { PlanView } from '../../sim/explain/plan'
import type { ExperimentSpec } from '../../sim/experiment/spec'
import type { TimelineView } from '../../sim/explain/timeline-view'
import type { StudyBars, StudyPoints } from '../../sim/study/study'
import type { OpenDimensions } from '../../sim/workload/dimensions'
import { DIMENSIONS } from '../../sim/workload/options'
import type { NetworkSummary } from '../../sim/workload/summary'
import type { Workload } from '../../sim/workload/workload'
import type { ShellRequest } from './commands'
import { EXPORT_OPTIONS, FIGURE_OPTIONS } from '../figure/options'
import type { Figure } from '../figure/figure'
import type {
  Catalog,
  ExperimentResults,
  ExperimentSummary,
  ImportedWorkload,
  RunProgress,
  StudyResults,
} from './records'
import { LABEL_CHANGES, STATES } from './labels'
import { PROJECT_CONTRACT } from './project-contract'
import { SLURM_OPTIONS } from './slurm'
import { type FoundForTraces, TAKE_AWAYS } from './take-away'
import type { Waterfall } from '../text/waterfall'

/** An experiment's id, or its name for the latest one so named. */
const experiment = z.object({ experiment: z.string() })

/** A run's id, and the index of one of its layers. */
const ofRun = experiment.extend({ run: z.string(), layer: z.int().optional() })
const RANGE = z
  .object({ fromNs: z.number(), toNs: z.number() })
  .refine(({ fromNs, toNs }) => fromNs < toNs, 'A range must end after it starts.')

const width = z.number().positive()
const BITS = z.object({ input: width, weight: width, output: width })

/** The caller gives a search its id. */
const search = z.object({ search: z.uuid() })
const size = z.int().positive()
const design = z.object({
  design: z.object({ rows: size, columns: size, weightKiB: size, inputKiB: size, outputKiB: size }),
  settings: z.unknown(),
})

/** `content` is what `loadNetworkBytes` gives for the file. */
const networkFile = z.object({ fileName: z.string(), content: z.instanceof(Blob) })
const sizedFile = networkFile.extend({ dimensions: DIMENSIONS.optional() })

/** What the three shells can ask for. Bad input is a BAD_REQUEST whose message is for the user. */
export const contract = {
  catalog: oc.output(type<Catalog>()),
  /** Any figure as a file. */
  exportFigure: oc
    .input(z.object({ figure: z.custom<Figure>(), title: z.string(), options: FIGURE_OPTIONS }))
    .output(type<Blob>()),
  ...PROJECT_CONTRACT,
  /** What the desktop's menus ask of the page. */
  commands: oc.output(type<AsyncIteratorObject<ShellRequest, void>>()),
  workloads: {
    list: oc.output(type<ImportedWorkload[]>()),
    /** The sizes that a network's file leaves open. */
    dimensionsOf: oc.input(networkFile).output(type<OpenDimensions>()),
    /** `zeros` is what `readWeightMasks` gives for the file. */
    importNetwork: oc
      .input(sizedFile.extend({ zeros: z.array(z.string().nullable()).optional() }))
      .output(type<ImportedWorkload>()),
    /** Takes what `readNpy` gives, and returns what stands for it in an experiment's `density`. */
    importMask: oc
      .input(z.object({ file: z.string(), dims: z.array(z.int()).readonly(), bits: z.string() }))
      .output(type<string>()),
    /** What `importNetwork` would read. Nothing is stored. */
    preview: oc.input(sizedFile).output(type<NetworkSummary>()),
    /** A network in Bankwise's own format. */
    yaml: oc.input(z.object({ workload: z.string() })).output(type<string>()),
    linkTrace: oc.input(z.object({ path: z.string() })).output(type<ImportedWorkload>()),
    /** Adds a part to a trace's upload, or starts one. Returns the upload's id. */
    upload: oc
      .input(z.object({ upload: z.uuid().optional(), part: z.instanceof(Blob) }))
      .output(type<string>()),
    importUpload: oc
      .input(z.object({ upload: z.uuid(), fileName: z.string() }))
      .output(type<ImportedWorkload>()),
    /** A trace or a pattern is described in a sentence. */
    inspect: oc
      .input(z.object({ workload: z.string(), bits: BITS.optional() }))
      .output(type<NetworkSummary | { requests: string }>()),
    ofRun: oc.input(z.object({ run: z.string() })).output(type<Workload>()),
  },
  studies: {
    /** `traces` are imported workloads. Answers once the study is done. */
    run: oc
      .input(z.object({ study: z.string(), traces: z.array(z.string()) }))
      .output(type<StudyResults>()),
    /** One of a study's figures as a file. */
    figure: oc
      .input(z.object({ figure: z.custom<StudyBars | StudyPoints>(), options: FIGURE_OPTIONS }))
      .output(type<Blob>()),
  },
  designs: {
    /** Answers once the search is done, or with `null` once it is cancelled. */
    search: oc
      .input(
        search.extend({
          networks: z.array(z.object({ workload: z.string(), weight: z.unknown() })),
          settings: z.unknown(),
        }),
      )
      .output(type<SearchResult | null>()),
    progress: oc.input(search).output(type<number>()),
    cancel: oc.input(search).output(type<void>()),
    /** What each loop order costs each layer on a design. */
    orders: oc.input(design.extend({ workload: z.string() })).output(type<OrderValues[]>()),
    /** Makes a design an accelerator that experiments can name. */
    save: oc.input(design.extend({ name: z.string().optional() })).output(type<Preset>()),
  },
  best: {
    /** How far any finished run of a network is from what its hardware allows. */
    bounds: oc.input(ofRun).output(type<BoundView>()),
    takeAway: oc.input(ofRun.extend({ format: z.enum(TAKE_AWAYS) })).output(type<Blob>()),
    /** One mapping for all the workloads of an experiment whose scheme is `best`. Nothing is stored. */
    mapping: oc.input(z.object({ spec: z.unknown() })).output(type<FoundForTraces>()),
  },
  /** What goes on inside a finished run of a network. */
  onChip: {
    timeline: oc
      .input(ofRun.extend({ columns: z.int().min(1).max(10_000), range: RANGE.optional() }))
      .output(type<TimelineView>()),
    perfetto: oc
      .input(ofRun.omit({ run: true }).extend({ runs: z.array(z.string()) }))
      .output(type<Blob>()),
    split: oc.input(ofRun).output(type<BankSplit | null>()),
    /** Simulates a layer's banks cycle by cycle. */
    banks: oc
      .input(
        ofRun.extend({
          layer: z.int(),
          buffers: z.enum(BUFFER_KINDS).optional(),
          cyclesPerWord: z.int().min(1).max(1024).optional(),
          trace: z.boolean().optional(),
        }),
      )
      .output(type<BankReport>()),
    /** The address generators' programs as CSV. */
    programs: oc.input(ofRun).output(type<Blob>()),
  },
  experiments: {
    /** What an experiment's text says. Nothing is stored. */
    read: oc
      .input(z.object({ fileName: z.string(), yaml: z.string() }))
      .output(type<{ spec: ExperimentSpec; runCount: number }>()),
    /** The latest first. */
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
    summary: oc.input(experiment).output(type<ExperimentSummary>()),
    update: oc.input(experiment.extend({ changes: LABEL_CHANGES })).output(type<void>()),
    /** With its runs, into its own project or another. */
    duplicate: oc
      .input(experiment.extend({ projectId: z.string().optional() }))
      .output(type<ExperimentSummary>()),
    /** Checks an experiment, and counts its runs. Nothing is stored. */
    count: oc.input(z.object({ spec: z.unknown() })).output(type<number>()),
    /** Stores an experiment and starts its runs, here or on Slurm. It answers with what was stored already as done. */
    create: oc
      .input(
        z.object({ projectId: z.string(), spec: z.unknown(), slurm: SLURM_OPTIONS.optional() }),
      )
      .output(type<ExperimentSummary>()),
    /** `layers: false` leaves those of each run out, which are most of a large sweep. */
    get: oc
      .input(experiment.extend({ layers: z.boolean().optional() }))
      .output(type<ExperimentResults>()),
    /** Takes in what Slurm has finished, and answers with the tasks that have not ended. */
    collect: oc.input(experiment).output(type<number>()),
    /** What the mapping did in each run of one comparison. */
    details: oc
      .input(experiment.extend({ comparison: z.int() }))
      .output(type<(RunDetail | null)[]>()),
    /** The plan of one run for the layer with this index. */
    plan: oc.input(experiment.extend({ run: z.string(), layer: z.int() })).output(type<PlanView>()),
    /** Does the runs that lie between two of one comparison, given by their ids, or between a search and its runner-up. */
    waterfall: oc
      .input(experiment.extend({ from: z.string().optional(), to: z.string() }))
      .output(type<Waterfall>()),
    progress: oc.input(experiment).output(type<RunProgress[]>()),
    /** Answers once this process has no more of its runs under way. */
    wait: oc.input(experiment).output(type<void>()),
    cancel: oc.input(experiment).output(type<void>()),
    /** Starts again the runs that were cancelled or interrupted, or that failed. It is `false` while any is under way. */
    resume: oc
      .input(experiment.extend({ slurm: SLURM_OPTIONS.optional() }))
      .output(type<boolean>()),
    export: oc.input(experiment.extend({ options: EXPORT_OPTIONS })).output(type<Blob>()),
  },
}

export type Api = ContractRouterClient<typeof contract>

/** The part of it through which an experiment's files come in. */
export interface Importing {
  readonly workloads: {
    readonly [Name in 'importNetwork' | 'importMask' | 'linkTrace']: (
      input: Parameters<Api['workloads'][Name]>[0],
    ) => Promise<Awaited<ReturnType<Api['workloads'][Name]>>>
  }
}
