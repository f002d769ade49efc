import { lineBlocks } from '../../base/lines'
import type { FormatKey } from './formats'
import { TraceParser } from './parser'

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
  /** Other paths at which the same content was seen. Any whose content is still right serves. */
  readonly copies?: readonly string[] | undefined
  readonly sha256: string
  /** The requests at its start that do not run. */
  readonly skipped?: number
}

export async function scanTrace(
  chunks: AsyncIterable<Uint8Array>,
  fileName: string,
): Promise<TraceFacts> {
  let requests = 0
  let writes = 0
  let highestAddress = 0
  const parser = new TraceParser(fileName, {
    addressOf: () => 0,
    batch(batch) {
      requests += batch.count
      for (let i = 0; i < batch.count; i++) {
        writes += batch.writes[i]!
        highestAddress = Math.max(highestAddress, batch.addresses[i]!)
      }
    },
  })
  for await (const block of lineBlocks(chunks, fileName)) parser.push(block)
  const format = parser.end()
  return { format, reads: requests - writes, writes, highestAddress }
}
