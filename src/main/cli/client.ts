import { createRouterClient, ORPCError } from '@orpc/server'
import type { Api } from '../../shared/api/contract'
import { type Backend, type BackendOptions, openBackend } from '../api/backend'
import { router } from '../api/router'

/** Gives `use` the API of a backend in this process. Errors come back as they were thrown. */
export async function withApi<T>(
  options: BackendOptions,
  use: (api: Api, backend: Backend) => Promise<T>,
): Promise<T> {
  const backend = openBackend(options)
  const api: Api = createRouterClient(router, {
    context: backend,
    interceptors: [
      async (call) => {
        try {
          return await call.next()
        } catch (error) {
          throw error instanceof ORPCError && error.cause instanceof Error ? error.cause : error
        }
      },
    ],
  })
  try {
    return await use(api, backend)
  } finally {
    await backend.close()
  }
}
