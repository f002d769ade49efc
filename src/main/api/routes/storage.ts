import { api } from '../context'
import { expandStoredSpec } from '../experiments'

export const STORAGE_ROUTES = {
  storage: {
    space: api.storage.space.handler(({ context: { store, jobs } }) =>
      store.doctor.measure(jobs.list().length > 0),
    ),
    doctor: api.storage.doctor.handler(({ context: { store, jobs }, input }) =>
      store.doctor.examine({
        dryRun: input.dryRun,
        hasJobs: () => jobs.list().length > 0,
        expand: (experiment) => expandStoredSpec(store, store.experiments.spec(experiment)),
      }),
    ),
  },
}
