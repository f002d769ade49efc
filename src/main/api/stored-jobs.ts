import { randomUUID } from 'node:crypto'
import type { JobRequest, StoredJobSummary } from '../../shared/api/stored-jobs'
import { searchSharedMapping } from './best'
import type { Context } from './context'
import { searchDesigns } from './designs'
import { runStudy } from './studies'

/** Each of these checks its input and stores its job before it first waits. */
function runRequest(context: Context, job: string, request: JobRequest): Promise<unknown> {
  switch (request.kind) {
    case 'study':
      return runStudy(context, { job, study: request.study, traces: request.traces })
    case 'hardware-search':
      return searchDesigns(context, { ...request, search: job })
    case 'mapping-search':
      return searchSharedMapping(context, { job, spec: request.spec })
  }
}

/** Starts a job that nobody waits for. How it ends is in the store. */
export async function startStoredJob(
  context: Context,
  request: JobRequest,
): Promise<StoredJobSummary> {
  const id = randomUUID()
  const ended = runRequest(context, id, request)
  // A job that did not start was refused, and its promise says why.
  if (context.jobs.find(id)) ended.catch(() => undefined)
  else await ended
  return context.store.jobs.find(id)
}

export function setJobDeleted({ store, jobs }: Context, job: string, deleted: boolean): void {
  const { id, status } = store.jobs.find(job)
  if (deleted && status === 'running') jobs.cancel(id)
  store.atomically(() => store.jobs.setDeleted(id, deleted))
}
