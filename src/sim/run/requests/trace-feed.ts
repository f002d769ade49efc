import { lineBlocks } from '../../base/lines'
import { encodePlace, AddressPlacer, type AddressPolicy, type Slice } from '../../dram/placement'
import { burstBytes, type DramSettings, type DramSystem } from '../../dram/system'
import { RequestBatch } from '../../workload/trace/batch'
import { type FormatKey, TRACE_FORMATS } from '../../workload/trace/formats'
import { TraceParser } from '../../workload/trace/parser'

/** A trace's text, already unzipped. */
export interface TraceStream {
  readonly kind: 'stream'
  readonly name: string
  open(): AsyncIterable<Uint8Array>
  /** Only the requests from `from` up to `to` run. */
  readonly from?: number | undefined
  readonly to?: number | undefined
}

export function addressPolicy({ addresses }: DramSettings, format: FormatKey): AddressPolicy {
  return addresses ?? (TRACE_FORMATS[format].virtual ? 'wrap' : 'refuse')
}

/** One pass over a trace, which gives its requests as bursts in a slice of the DRAM. */
export class TraceFeed {
  /** The trace's format, which is known once the pass is over. */
  format: FormatKey | undefined
  readonly notes: string[] = []

  constructor(
    readonly trace: TraceStream,
    private readonly settings: DramSettings,
    private readonly system: DramSystem,
    private readonly slice: Slice,
  ) {}

  /** Calls `take` with each batch, which is reused. Pauses after each block of text. */
  async *push(take: (batch: RequestBatch) => void): AsyncGenerator<void> {
    const { trace, settings, system } = this
    const { name, from = 0, to = Infinity } = trace
    const placer = new AddressPlacer(burstBytes(system), this.slice, name)
    let seen = 0
    const parser = new TraceParser(name, {
      addressOf: (indices) => encodePlace(indices, system),
      batch(batch, format) {
        // Skipped requests are placed too, so that a page gets the same address whichever part of
        // the trace is run.
        placer.place(batch, addressPolicy(settings, format))
        const start = Math.max(0, from - seen)
        const end = Math.min(batch.count, to - seen)
        seen += batch.count
        if (start < end) take(end - start < batch.count ? batch.copy(batch, start, end) : batch)
      },
    })
    for await (const block of lineBlocks(trace.open(), name)) {
      parser.push(block)
      yield
    }
    this.format = parser.end()
    this.notes.push(...parser.notes, ...placer.notes)
    yield
  }

  async pushAll(take: (batch: RequestBatch) => void): Promise<void> {
    const blocks = this.push(take)
    while (!(await blocks.next()).done);
  }

  /** Gives the batches one at a time, for a CPU core that asks for them as it goes. */
  async *pull(onBatch: (batch: RequestBatch) => void): AsyncGenerator<RequestBatch, void> {
    const ready: RequestBatch[] = []
    const spare: RequestBatch[] = []
    const blocks = this.push((batch) => {
      onBatch(batch)
      ready.push((spare.pop() ?? new RequestBatch()).copy(batch))
    })
    try {
      while (!(await blocks.next()).done) {
        yield* ready
        spare.push(...ready.splice(0))
      }
    } finally {
      await blocks.return(undefined)
    }
  }
}
