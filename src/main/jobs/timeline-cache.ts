import { InputError } from '../../sim/base/errors'
import type { TimelineRecord } from '../../sim/explain/timeline-record'
import { TIMELINE, type TimelineInput } from './kinds/timeline'
import type { JobManager } from './manager'

/** Enough for the schemes of a comparison. */
const KEPT_RECORDS = 6

/** The timelines that were used last. Each zoom asks for one, and recording it means a whole run. */
export class TimelineCache {
  private readonly records = new Map<string, Promise<TimelineRecord>>()

  constructor(private readonly jobs: JobManager) {}

  /** The timeline of the whole run if it is within the limit on spans, and otherwise that of the layer. */
  async load(runId: string, input: TimelineInput): Promise<TimelineRecord> {
    try {
      return await this.record(runId, { ...input, layer: undefined })
    } catch (error) {
      if (input.layer === undefined || !(error instanceof InputError)) throw error
      return this.record(runId, input)
    }
  }

  private record(runId: string, input: TimelineInput): Promise<TimelineRecord> {
    const { records } = this
    const key = `${runId} ${input.layer}`
    const record =
      records.get(key) ??
      this.jobs.run(TIMELINE, input, { title: input.network.name }).catch((error: unknown) => {
        // A refusal would only be repeated, but a job that was cancelled or failed can be tried again.
        if (!(error instanceof InputError)) records.delete(key)
        throw error
      })
    records.delete(key)
    records.set(key, record)
    if (records.size > KEPT_RECORDS) records.delete(records.keys().next().value!)
    return record
  }
}
