import { lineBlocks } from '../../base/lines'
import type { FormatKey } from './formats'
import { TraceParser, type TraceSink } from './parser'

/** What one pass over a trace finds. */
export interface TraceFacts {
  readonly format: FormatKey
  readonly reads: number
  readonly writes: number
  readonly highestAddress: number
}

/** A trace is referred to, not held: it may be larger than memory. */
export interface TraceFile extends TraceFacts {
  readonly kind: 'trace'
  readonly name: string
  readonly path: string
  readonly sha256: string
}

/** Streams a trace into a sink. */
export async function readTrace(
  chunks: AsyncIterable<Uint8Array>,
  fileName: string,
  sink: TraceSink,
): Promise<{ format: FormatKey; notes: string[] }> {
  const parser = new TraceParser(fileName, sink)
  for await (const block of lineBlocks(chunks, fileName)) parser.push(block)
  return { format: parser.end(), notes: [...parser.notes] }
}

export async function scanTrace(
  chunks: AsyncIterable<Uint8Array>,
  fileName: string,
): Promise<TraceFacts> {
  let [requests, writes, highestAddress] = [0, 0, 0]
  const { format } = await readTrace(chunks, fileName, {
    addressOf: () => 0,
    batch(batch) {
      requests += batch.count
      for (let i = 0; i < batch.count; i++) {
        writes += batch.writes[i]!
        highestAddress = Math.max(highestAddress, batch.addresses[i]!)
      }
    },
  })
  return { format, reads: requests - writes, writes, highestAddress }
}
