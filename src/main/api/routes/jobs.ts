import { api } from '../context'

export const JOBS_ROUTES = {
  jobs: {
    list: api.jobs.list.handler(({ context }) => context.jobs.list()),
    cancel: api.jobs.cancel.handler(({ context, input }) => context.jobs.cancel(input.job)),
  },
}
