import { ceilPowerOfTwo } from '../../base/math'
import type { CpuSettings } from '../../chip/core'
import type { MappedDram } from '../../dram/mapped-dram'
import { AddressPlacer, type Slice } from '../../dram/placement'
import { burstBytes, type DramSettings, type DramSystem } from '../../dram/system'
import type { RequestBatch } from '../../workload/trace/batch'
import { TRACE_FORMATS } from '../../workload/trace/formats'
import { generate, type Pattern } from '../../workload/trace/pattern'
import type { ClosedLoop } from './cpu-cores'
import { addressPolicy, TraceFeed, type TraceStream } from './trace-feed'

const PLACES_NOTE =
  "The trace's places are read as addresses under row:bank:bankgroup:column, with the channel on top. Only that mapping keeps them; a named one moves them to other channels."

/** Traces that each have a core. */
export interface Cores {
  readonly kind: 'cores'
  readonly traces: readonly TraceStream[]
  readonly cpu: CpuSettings
}

/** Requests that bring their own addresses. */
export type Addressed = TraceStream | Pattern | Cores

/** One pass over such requests. */
export class RequestsPass {
  private feeds: TraceFeed[] = []
  private placer: AddressPlacer | undefined

  constructor(
    private readonly source: Addressed,
    private readonly settings: DramSettings,
    private readonly system: DramSystem,
    private readonly whole: Slice,
  ) {
    if (source.kind === 'pattern') return
    const traces = source.kind === 'cores' ? source.traces : [source]
    // A core's number fills the top address bits.
    const bytes = whole.bytes / ceilPowerOfTwo(traces.length)
    this.feeds = traces.map(
      (trace, core) =>
        new TraceFeed(trace, settings, system, { ...whole, start: core * bytes, bytes }),
    )
  }

  get notes(): string[] {
    const { source, settings, feeds } = this
    const notes = [...(this.placer?.notes ?? []), ...feeds.flatMap((feed) => feed.notes)]
    const format = feeds[0]?.format
    if (format === 'indices' && this.system.channels > 1) notes.push(PLACES_NOTE)
    if (!format || !TRACE_FORMATS[format].virtual) return notes
    const placed = addressPolicy(settings, format) === 'wrap' ? ', which wrap at the capacity' : ''
    const shared = feeds.length > 1 ? ' Each core has an equal part of the DRAM.' : ''
    const pace =
      source.kind === 'cores'
        ? 'Its core sets the pace, so DRAM cycles, bandwidth and energy include the time in which the DRAM is idle.'
        : 'Its instruction counts are not used: requests enter back to back.'
    return [`A CPU trace holds virtual addresses${placed}. ${pace}${shared}`, ...notes]
  }

  /** Passes on all the batches back to back, one trace after another. */
  async openLoop(take: (batch: RequestBatch) => void): Promise<void> {
    const { source, settings, system, whole } = this
    for (const feed of this.feeds) await feed.pushAll(take)
    if (source.kind !== 'pattern') return
    this.placer = new AddressPlacer(burstBytes(system), whole, source.name)
    for (const batch of generate(source, burstBytes(system), whole.bytes)) {
      this.placer.place(batch, addressPolicy(settings, 'memory'))
      take(batch)
    }
  }

  /** Runs each trace on its core, and returns the CPU cycles. */
  async closedLoop(
    loop: ClosedLoop,
    dram: MappedDram,
    onBatch: (batch: RequestBatch) => void,
  ): Promise<number> {
    const programs = this.feeds.map((feed) => ({
      name: feed.trace.name,
      batches: feed.pull(onBatch),
    }))
    try {
      return await loop.run(programs, dram)
    } finally {
      await Promise.all(programs.map(({ batches }) => batches.return()))
    }
  }
}
