import type { z } from 'zod'
import { inContext } from '../../base/errors'
import { fields, share, validate, wholeNumber } from '../../base/schema'
import { optionsIn } from '../options'
import { BATCH_SIZE, RequestBatch } from './batch'
import { uniform } from './random'

export const PATTERN_NAMES = ['sequential', 'strided', 'random', 'pingpong'] as const

const OPTIONS = fields({
  requests: wholeNumber(1, 1e12).default(1e6),
  writes: share().default(0),
  strideBytes: wholeNumber(1, 2 ** 32).default(8192),
  /** Between the two streams of `pingpong`. */
  distanceBytes: wholeNumber(1, 2 ** 47).default(2 ** 19),
  /** Left out, the whole DRAM. For `pingpong` it is each stream's, and by default the distance. */
  footprintBytes: wholeNumber(1, 2 ** 48).optional(),
  seed: wholeNumber(1, 2 ** 31 - 1).default(1),
})

export interface Pattern extends z.infer<typeof OPTIONS> {
  readonly kind: 'pattern'
  readonly name: string
  readonly order: (typeof PATTERN_NAMES)[number]
}

/** Reads a workload such as `random:requests=1e5,writes=0.3`, if it names a pattern. */
export function parsePattern(name: string): Pattern | undefined {
  const [, head = '', tail = ''] = /^([^:]*):?(.*)$/s.exec(name) ?? []
  const order = PATTERN_NAMES.find((known) => known === head.trim().toLowerCase())
  if (!order) return undefined
  return {
    kind: 'pattern',
    name,
    order,
    ...inContext(name, () => validate(OPTIONS, optionsIn(tail))),
  }
}

/** A pattern's requests, with addresses in bytes. They start over at the end of the footprint. */
export function* generate(
  pattern: Pattern,
  burstBytes: number,
  capacityBytes: number,
): Generator<RequestBatch> {
  const { order, requests, writes, distanceBytes } = pattern
  const paired = order === 'pingpong'
  const { footprintBytes = paired ? distanceBytes : capacityBytes } = pattern
  const stride = order === 'strided' ? pattern.strideBytes : burstBytes
  const next = uniform(pattern.seed)
  const batch = new RequestBatch()
  let address = 0
  for (let made = 0; made < requests; made += batch.count) {
    batch.count = Math.min(BATCH_SIZE, requests - made)
    for (let i = 0; i < batch.count; i++) {
      batch.addresses[i] = order === 'random' ? Math.floor(next() * footprintBytes) : address
      batch.writes[i] = Number(next() < writes)
      batch.lines[i] = made + i + 1
      // A batch has an even size, so the two streams keep their turns.
      if (paired && i % 2 === 1) batch.addresses[i]! += distanceBytes
      if (!paired || i % 2 === 1) address = (address + stride) % footprintBytes
    }
    yield batch
  }
}

/** The bytes that a pattern needs, if it does not take whatever the DRAM has. */
export function patternExtentBytes({
  order,
  footprintBytes,
  distanceBytes,
}: Pattern): number | undefined {
  return order === 'pingpong' ? distanceBytes + (footprintBytes ?? distanceBytes) : footprintBytes
}

/** Which requests are writes does not depend on the DRAM. */
export function countPattern(pattern: Pattern): { reads: number; writes: number } {
  let writes = 0
  for (const batch of generate(pattern, 1, 1)) {
    for (let i = 0; i < batch.count; i++) writes += batch.writes[i]!
  }
  return { reads: pattern.requests - writes, writes }
}
