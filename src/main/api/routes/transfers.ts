import { titleToFileName } from '../../../shared/figure/options'
import { DOWNLOAD_PATH } from '../../../shared/api/transfers'
import { measureProject } from '../../project/size'
import { api } from '../context'

export const TRANSFERS_ROUTES = {
  transfers: {
    measure: api.transfers.measure.handler(({ context: { store }, input }) =>
      measureProject(store, store.projects.get(input.projectId).id),
    ),
    startExport: api.transfers.startExport.handler(async ({ context, input }) => {
      const { store, transfers, askWhereToSave } = context
      const project = store.projects.get(input.projectId)
      const fileName = `${titleToFileName(project.name)}.bankwise`
      if (!askWhereToSave) {
        const job = transfers.offerDownload(project, input.traces, fileName)
        return { job, download: DOWNLOAD_PATH + job }
      }
      const path = await askWhereToSave(fileName)
      if (path === undefined) return null
      return { job: transfers.startSaving(project, input.traces, path), download: null }
    }),
    startImport: api.transfers.startImport.handler(({ context, input }) => ({
      job: context.transfers.startImport(input.fileName, input.bytes),
    })),
    sendPart: api.transfers.sendPart.handler(({ context, input }) =>
      context.transfers.takePart(input.job, Buffer.from(input.base64, 'base64')),
    ),
    wait: api.transfers.wait.handler(({ context, input, signal }) =>
      context.transfers.wait(input.job, input.sends ? signal : undefined),
    ),
  },
}
