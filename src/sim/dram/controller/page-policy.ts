import { type Entry, Registry } from '../../base/registry'
import type { Request } from './request'

/** A page policy decides how long a row stays open. */
export interface PagePolicy extends Entry {
  /**
   * Whether other requests may use a row after the one that opened it. If not, every read and
   * write closes its row, whatever `closesRow` says.
   */
  readonly sharesRows: boolean
  /**
   * Whether the request's read or write also closes its row, as RDA or WRA. `queue` is the read or
   * write queue that the request came to, oldest first, and may still hold it.
   */
  closesRow(request: Request, queue: readonly Request[]): boolean
}

/** Import it from policies.ts, which also loads the bundled page policies. */
export const PAGE_POLICIES = new Registry<PagePolicy>('page policy', [])
