import type { SearchResult } from '../../sim/methods/deepopt/hardware-search/search'
import type { Pool } from './pool'
import type { SearchTask } from './worker'

/** The hardware searches under way, each by the id that its caller chose. */
export class SearchRunner {
  private readonly active = new Map<
    string,
    { progress: Float64Array; controller: AbortController }
  >()

  constructor(private readonly pool: Pool) {}

  /** `null` if it was cancelled. */
  async run(id: string, task: Omit<SearchTask, 'progress'>): Promise<SearchResult | null> {
    const progress = new Float64Array(new SharedArrayBuffer(Float64Array.BYTES_PER_ELEMENT))
    const controller = new AbortController()
    this.active.set(id, { progress, controller })
    try {
      return await this.pool.run('search', { ...task, progress }, controller.signal)
    } catch (error) {
      if (controller.signal.aborted) return null
      throw error
    } finally {
      this.active.delete(id)
    }
  }

  progress(id: string): number {
    return this.active.get(id)?.progress[0] ?? 0
  }

  cancel(id: string): void {
    this.active.get(id)?.controller.abort()
  }

  abort(): void {
    for (const id of this.active.keys()) this.cancel(id)
  }
}
