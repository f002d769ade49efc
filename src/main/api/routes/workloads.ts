import { randomUUID } from 'node:crypto'
import { openNetwork } from '../../../sim/workload/read-network'
import { summarize } from '../../../sim/workload/summary'
import { describeRequests } from '../../../sim/workload/workload'
import { api } from '../context'
import {
  addMask,
  readBlobBytes,
  importNetwork,
  readNetworkFile,
  findWorkload,
  importedWorkloads,
  importUpload,
  linkTrace,
  uploadPart,
  uploadPath,
  writeWorkloadYaml,
} from '../workloads'

export const WORKLOADS_ROUTES = {
  workloads: {
    list: api.workloads.list.handler(({ context }) => importedWorkloads(context.store)),
    importNetwork: api.workloads.importNetwork.handler(({ context, input }) =>
      importNetwork(context.store, input),
    ),
    importMask: api.workloads.importMask.handler(({ context, input }) =>
      addMask(context.store, input),
    ),
    dimensionsOf: api.workloads.dimensionsOf.handler(
      async ({ input }) =>
        openNetwork(await readBlobBytes(input.content), input.fileName).dimensions,
    ),
    preview: api.workloads.preview.handler(async ({ input }) =>
      summarize(await readNetworkFile(input)),
    ),
    yaml: api.workloads.yaml.handler(({ context, input }) =>
      writeWorkloadYaml(context.store, input.workload),
    ),
    linkTrace: api.workloads.linkTrace.handler(({ context, input }) =>
      linkTrace(context.store, input.path),
    ),
    upload: api.workloads.upload.handler(async ({ context: { store, transfers }, input }) => {
      const { part, upload = randomUUID() } = input
      transfers.noteTraceUpload(uploadPath(store, upload))
      await uploadPart(store, await readBlobBytes(part), upload)
      return upload
    }),
    importUpload: api.workloads.importUpload.handler(({ context, input }) =>
      importUpload(context.store, input.upload, input.fileName),
    ),
    inspect: api.workloads.inspect.handler(({ context, input }) => {
      const workload = findWorkload(context.store, input.workload)
      return workload.kind === 'network'
        ? summarize(workload, input.bits)
        : { requests: describeRequests(workload) }
    }),
    ofRun: api.workloads.ofRun.handler(({ context: { store }, input }) =>
      store.workloads.get(store.runs.workloadHash(input.run)),
    ),
  },
}
