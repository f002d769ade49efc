import { implement, ORPCError, ValidationError } from '@orpc/server'
import { contract } from '../../shared/api/contract'
import { STALE_WRITE, StaleWriteError } from '../../shared/api/stale-write'
import { InputError, errorMessage } from '../../sim/base/errors'
import type { ExperimentQueue } from '../jobs/experiment-queue'
import type { JobManager } from '../jobs/manager'
import type { TimelineCache } from '../jobs/timeline-cache'
import { explainCorruption } from '../store/error'
import type { Store } from '../store/store'
import type { Transfers } from '../transfer/transfers'
import type { Requests } from './requests'

function classifyError(error: unknown): string {
  if (error instanceof StaleWriteError) return STALE_WRITE
  return error instanceof InputError ? 'BAD_REQUEST' : 'INTERNAL_SERVER_ERROR'
}

/** Wraps an error for the client. That is the user's own, so every error keeps its message. */
function toApiError(error: unknown): Error {
  const invalid =
    error instanceof ORPCError && error.cause instanceof ValidationError && error.cause
  const cause = invalid ? new InputError(invalid.issues[0]?.message) : explainCorruption(error)
  return new ORPCError(classifyError(cause), { message: errorMessage(cause), cause })
}

/** What every route gets. */
export interface Context {
  readonly store: Store
  readonly jobs: JobManager
  readonly queue: ExperimentQueue
  readonly timelines: TimelineCache
  readonly requests: Requests
  readonly transfers: Transfers
  /** The desktop's dialog. It answers with a path, unless the user declines. */
  readonly askWhereToSave?: (fileName: string) => Promise<string | undefined>
}

export const api = implement(contract)
  .$context<Context>()
  .use(async ({ next }) => {
    try {
      return await next()
    } catch (error) {
      throw toApiError(error)
    }
  })

export function findExperimentId({ store }: Context, input: { experiment: string }): string {
  return store.experiments.find(input.experiment).id
}
