import { implement, ORPCError, ValidationError } from '@orpc/server'
import { contract } from '../../shared/api/contract'
import { InputError, errorMessage } from '../../sim/base/errors'
import type { Inspector } from '../jobs/inspector'
import type { Runner } from '../jobs/runner'
import type { SearchRunner } from '../jobs/search-runner'
import type { StudyRunner } from '../jobs/study-runner'
import type { Cluster } from '../slurm/cluster'
import type { Store } from '../store/store'
import type { Requests } from './requests'

/** The client is the user's own, so every error keeps its message. */
function apiError(error: unknown): Error {
  const invalid =
    error instanceof ORPCError && error.cause instanceof ValidationError && error.cause
  const cause = invalid ? new InputError(invalid.issues[0]?.message) : error
  const code = cause instanceof InputError ? 'BAD_REQUEST' : 'INTERNAL_SERVER_ERROR'
  return new ORPCError(code, { message: errorMessage(cause), cause })
}

export interface Context {
  readonly store: Store
  readonly runner: Runner
  readonly cluster: Cluster
  readonly studies: StudyRunner
  readonly searches: SearchRunner
  readonly inspector: Inspector
  readonly requests: Requests
}

export const api = implement(contract)
  .$context<Context>()
  .use(async ({ next }) => {
    try {
      return await next()
    } catch (error) {
      throw apiError(error)
    }
  })

export function findExperimentId({ store }: Context, input: { experiment: string }): string {
  return store.experiments.find(input.experiment).id
}
