import { setMaxListeners } from 'node:events'
import { InputError } from '../../sim/base/errors'
import type { BankReport, BankRequest } from '../../sim/methods/rolling/explain/bank-report'
import type { TimelineRecord } from '../../sim/explain/timeline-record'
import type { Pool } from './pool'
import type { NetworkRun } from './worker'

/** Enough for the schemes of a comparison. */
const KEPT_RECORDS = 6

/** Looks into finished runs by running them again. The last timelines are kept, as a zoom asks for them often. */
export class Inspector {
  private readonly controller = new AbortController()
  private readonly records = new Map<string, Promise<TimelineRecord>>()

  constructor(private readonly pool: Pool) {
    setMaxListeners(0, this.controller.signal)
  }

  /** That of the whole run if it is within the limit, and otherwise that of the layer. */
  async timeline(id: string, run: NetworkRun, layer: number | undefined): Promise<TimelineRecord> {
    try {
      return await this.record(id, run, undefined)
    } catch (error) {
      if (layer === undefined || !(error instanceof InputError)) throw error
      return this.record(id, run, layer)
    }
  }

  banks(run: NetworkRun, layer: number, request: BankRequest): Promise<BankReport> {
    return this.pool.run('banks', { ...run, ...request, layer }, this.controller.signal)
  }

  abort(): void {
    this.controller.abort()
  }

  private record(id: string, run: NetworkRun, layer: number | undefined): Promise<TimelineRecord> {
    const { records } = this
    const key = `${id} ${layer}`
    const record =
      records.get(key) ?? this.pool.run('timeline', { ...run, layer }, this.controller.signal)
    records.delete(key)
    records.set(key, record)
    if (records.size > KEPT_RECORDS) records.delete(records.keys().next().value!)
    return record
  }
}
