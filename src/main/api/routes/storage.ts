import { removeAbandonedTransfers } from '../../project/unfinished'
import { api } from '../context'
import { pinSpec } from '../experiment-source'
import { expandStoredSpec } from '../experiments'

export const STORAGE_ROUTES = {
  storage: {
    space: api.storage.space.handler(({ context: { store, jobs } }) =>
      store.doctor.measure(jobs.list().length > 0),
    ),
    doctor: api.storage.doctor.handler(async ({ context: { store, jobs }, input }) => {
      if (!input.dryRun) await removeAbandonedTransfers(store)
      return store.doctor.examine({
        dryRun: input.dryRun,
        hasJobs: () => jobs.list().length > 0,
        expand: (experiment) => expandStoredSpec(store, pinSpec(store, experiment).exact),
      })
    }),
  },
}
