import { api } from '../context'
import { setJobDeleted, startStoredJob } from '../stored-jobs'

export const JOBS_ROUTES = {
  jobs: {
    list: api.jobs.list.handler(({ context }) => context.jobs.list()),
    cancel: api.jobs.cancel.handler(({ context, input }) => context.jobs.cancel(input.job)),
    history: api.jobs.history.handler(({ context, input }) => context.store.jobs.list(input)),
    get: api.jobs.get.handler(({ context, input }) => context.store.jobs.get(input.job)),
    start: api.jobs.start.handler(({ context, input }) => startStoredJob(context, input.request)),
    setDeleted: api.jobs.setDeleted.handler(({ context, input }) =>
      setJobDeleted(context, input.job, input.deleted),
    ),
  },
}
