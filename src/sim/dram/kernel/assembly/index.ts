// The fast engine's hot loop, in AssemblyScript. fast-channel.ts is its host.
import { ACCEPTED, BATCH_SIZE, PLACE_BANK_SHIFT, QUEUE_SIZES, READ_LATENCY_SUM } from './constants'
import { initController, step } from './controller'
import { add, finishRequests, WRITE_COUNTER } from './counts'
import { activatedCount, dataEnd } from './issue'
import { decodeBurst } from './mapping'
import { directedSetting } from './memory'
import { enqueue, initQueues, isQueuedWrite, queued } from './queues'
import { serveStreak } from './streak'
import { now } from './timing'

export { accepted, activeCycles, BANK_COUNTS, checkMarks, COUNTS } from './counts'
export { IMAGES } from './mapping'
export { SETTINGS } from './memory'
export { DELAYS } from './timing'

export const ADDRESSES = memory.data(8 * BATCH_SIZE, 64)
export const ARRIVALS = memory.data(8 * BATCH_SIZE, 64)
export const WRITES = memory.data(BATCH_SIZE, 64)

/** The fewest bursts for which a streak is tried. A shorter one does not repay its set-up. */
const SHORTEST_STREAK: u64 = 16
/** The requests between two tries at a streak. */
const STREAK_RETRY = 8

let nextAccept: i64 = 0
let lastMetWrite = false

export function init(): void {
  initQueues()
  initController()
}

function accept(place: u64, write: i32, notBefore: i64): void {
  const from = max(notBefore, nextAccept)
  const size = directedSetting(QUEUE_SIZES, write)
  let pending = inline.always(isQueuedWrite(place))
  for (;;) {
    // Without room, only a command can end the wait, so the clock need not stop at `from`.
    const room = pending || queued(write) < size
    if (room && now() >= from) break
    inline.always(step(select<i64>(from, i64.MAX_VALUE, room)))
    if (pending) pending = isQueuedWrite(place)
  }
  add(ACCEPTED + write * WRITE_COUNTER, 1)
  nextAccept = now() + 1
  lastMetWrite = pending
  if (pending) {
    add(READ_LATENCY_SUM, 1 - write)
    finishRequests(1)
  } else inline.always(enqueue(place, write, now()))
}

export function offer(bank: i32, row: i32, column: i32, write: i32, notBefore: f64): f64 {
  accept(((<u64>row) << 32) | (<u64>((bank << PLACE_BANK_SHIFT) | column)), write, <i64>notBefore)
  return <f64>now()
}

export function metWrite(): bool {
  return lastMetWrite
}

export function serveRun(start: f64, end: f64, write: i32): void {
  const last = <u64>end
  let untilTry = STREAK_RETRY
  for (let burst = <u64>start; burst < last;) {
    accept(decodeBurst(burst++), write, 0)
    if (--untilTry > 0 || last - burst < SHORTEST_STREAK) continue
    burst += serveStreak(burst, last, write)
    nextAccept = now() + 1
    untilTry = STREAK_RETRY
  }
}

export function serveBatch(count: i32): void {
  for (let index: usize = 0; index < <usize>count; index++) {
    const place = inline.always(decodeBurst(<u64>(<i64>load<f64>(index << 3, ADDRESSES))))
    accept(place, load<u8>(index, WRITES), <i64>load<f64>(index << 3, ARRIVALS))
  }
}

export function advanceTo(cycle: f64): void {
  while (now() < <i64>cycle) step(<i64>cycle)
}

export function finish(): f64 {
  while (queued(0) + queued(1) + activatedCount > 0) step(i64.MAX_VALUE)
  return <f64>max(now(), dataEnd)
}

export function cycles(): f64 {
  return <f64>now()
}
