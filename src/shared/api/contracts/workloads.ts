import { oc, type } from '@orpc/contract'
import { z } from 'zod'
import type { OpenDimensions } from '../../../sim/workload/dimensions'
import { DIMENSIONS } from '../../../sim/workload/options'
import type { NetworkSummary } from '../../../sim/workload/summary'
import type { Workload } from '../../../sim/workload/workload'
import type { ImportedWorkload } from '../../records/records'

const width = z.number().positive()
const BITS = z.object({ input: width, weight: width, output: width })

/** `content` is what `loadNetworkBytes` gives for the file. */
const networkFile = z.object({ fileName: z.string(), content: z.instanceof(Blob) })
const sizedFile = networkFile.extend({ dimensions: DIMENSIONS.optional() })

export const WORKLOADS_CONTRACT = {
  workloads: {
    list: oc.output(type<ImportedWorkload[]>()),
    /** The sizes that a network's file leaves open. */
    dimensionsOf: oc.input(networkFile).output(type<OpenDimensions>()),
    /** Stores a network. `zeros` is what `readWeightMasks` gives for the file. */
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
    /** A summary of a network, or a sentence on a trace or a pattern. */
    inspect: oc
      .input(z.object({ workload: z.string(), bits: BITS.optional() }))
      .output(type<NetworkSummary | { requests: string }>()),
    ofRun: oc.input(z.object({ run: z.string() })).output(type<Workload>()),
  },
}
