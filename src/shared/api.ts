import { type ContractRouterClient, oc, type } from '@orpc/contract'
import { z } from 'zod'
import { text } from '../sim/base/schema'
import type { NetworkSummary } from '../sim/workload/summary'
import { EXPORT_OPTIONS } from './figure/options'
import type {
  Catalog,
  ExperimentResults,
  ExperimentSummary,
  ImportedNetwork,
  Project,
  RunProgress,
} from './records'

/** An experiment's id, or its name for the latest one so named. */
const experiment = z.object({ experiment: z.string() })

/** What the three shells can ask for. Bad input is a BAD_REQUEST whose message is for the user. */
export const contract = {
  catalog: oc.output(type<Catalog>()),
  projects: {
    list: oc.output(type<Project[]>()),
    /** With `reuse`, a project that already has the name is returned instead of refused. */
    create: oc
      .input(z.object({ name: text(), reuse: z.boolean().optional() }))
      .output(type<Project>()),
  },
  networks: {
    list: oc.output(type<ImportedNetwork[]>()),
    /** `content` is what `loadNetworkBytes` gives for the file. */
    import: oc
      .input(z.object({ fileName: z.string(), content: z.instanceof(Blob) }))
      .output(type<ImportedNetwork>()),
    inspect: oc.input(z.object({ workload: z.string() })).output(type<NetworkSummary>()),
  },
  experiments: {
    list: oc.output(type<ExperimentSummary[]>()),
    /** Stores an experiment and starts its runs. */
    create: oc
      .input(z.object({ projectId: z.string(), spec: z.unknown() }))
      .output(type<ExperimentSummary>()),
    get: oc.input(experiment).output(type<ExperimentResults>()),
    progress: oc.input(experiment).output(type<RunProgress[]>()),
    /** Answers once this process has no more of its runs under way. */
    wait: oc.input(experiment).output(type<void>()),
    cancel: oc.input(experiment).output(type<void>()),
    /** Starts again the runs that were cancelled or interrupted, or that failed. */
    resume: oc.input(experiment).output(type<void>()),
    export: oc.input(experiment.extend({ options: EXPORT_OPTIONS })).output(type<Blob>()),
  },
}

export type Api = ContractRouterClient<typeof contract>
