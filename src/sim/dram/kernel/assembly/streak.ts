// A run of row hits, served without the scheduler. While a full queue holds only hits, and its
// oldest is legal no later than any other can be, every scheduler takes that one; the next burst of
// the run then takes its room. The streak ends, before it would differ, when either stops holding.
import { nextRefresh, refreshesDue, wantedQueue, writing } from './controller'
import { ACCEPTED, add, addToBank, done, nextMark, ROW_HITS } from './counts'
import {
  activatedCount,
  countAccesses,
  lastColumnAt,
  lastColumnBank,
  lastColumnWrite,
} from './issue'
import { placeOf } from './mapping'
import {
  ACCEPTED_AT,
  AGE,
  bankAt,
  bankOf,
  CLASSIFIED,
  CLOSED_PAGE,
  GROUP_BITS,
  HIT,
  IS_WRITE,
  MAX_QUEUE,
  NONE,
  OPEN_ROW,
  PLACE,
  QUEUE_SIZES,
  RANK_BITS,
  RD,
  setting,
  T_COLUMN,
} from './memory'
import {
  dequeue,
  enqueue,
  isQueuedWrite,
  nextAge,
  publish,
  queued,
  recentSlot,
  release,
} from './queues'
import { constrain, cycle, delaysOf, epoch, log, now, setCycle } from './timing'

/** Below this, a queue may change the write mode by serving one request. */
const SMALLEST_QUEUE = 8
const LONG_AGO = -(1 << 30)

/** The queue in order: a place and the cycle of its acceptance for each request. */
const RING = memory.data(16 * MAX_QUEUE, 64)
/** By bank of the rank, and by group: the cycle of its latest access. */
const BANK_TIMES = memory.data(4 * 32)
const GROUP_TIMES = memory.data(4 * 32)

/** How many of the youngest requests lie in one group. */
let inOneGroup = 0

function isHitInRank(place: u64): bool {
  const bank = bankOf(place)
  return (
    load<i32>(bankAt(bank), OPEN_ROW) === <i32>(place >>> 32) &&
    (bank ^ lastColumnBank) >> setting(RANK_BITS) === 0
  )
}

/** Copies the queue to the ring, if it is the latest requests and all are hits that start afresh. */
function loadRing(write: i32, size: i32): bool {
  let group = NONE
  for (let index = size - 1; index >= 0; index--) {
    const age = nextAge - size + index
    const slot = recentSlot(age)
    const place = load<u64>(slot, PLACE)
    const fresh = load<i32>(slot, AGE) === age && !load<u8>(slot, CLASSIFIED)
    if (!fresh || <i32>load<u8>(slot, IS_WRITE) !== write || !isHitInRank(place)) return false
    store<u64>(<usize>(index << 4), place, RING)
    store<i64>(<usize>(index << 4), load<i64>(slot, ACCEPTED_AT), RING + 8)
    if (index === size - 1) {
      group = bankOf(place) >> setting(GROUP_BITS)
      inOneGroup = 0
    }
    if (bankOf(place) >> setting(GROUP_BITS) === group && inOneGroup === size - 1 - index)
      inOneGroup++
  }
  return true
}

/** The cycles between an access to the rank's first bank and one to `bank`. */
function spacing(write: i32, bank: i32): i32 {
  return max(
    1,
    load<i32>(
      delaysOf(RD + write, 0) + <usize>(((bank >> 2) << 6) + ((bank & 3) << 2) + (write << 4)),
      T_COLUMN,
    ),
  )
}

/** Accepts as many bursts from `start` as the streak lasts, and returns how many. */
export function streak(start: u64, end: u64, write: i32): i32 {
  const size = setting(QUEUE_SIZES + <usize>(write << 2))
  const steady = !refreshesDue && !activatedCount && writing === write && wantedQueue() === write
  if (!steady || setting(CLOSED_PAGE) || size < SMALLEST_QUEUE || queued(write) !== size) return 0
  if (lastColumnWrite !== write || lastColumnAt < epoch || !loadRing(write, size)) return 0

  const groupBits = setting(GROUP_BITS)
  const rankMask = (1 << setting(RANK_BITS)) - 1
  const withinGroup = spacing(write, 0)
  const acrossGroups = spacing(write, rankMask)
  const most = <i32>min(min(<i64>(end - start), nextMark - done - 1), 1 << 20)
  let latest = <i32>(lastColumnAt - epoch)
  let bank = lastColumnBank
  for (let index = 0; index <= rankMask; index++) {
    store<i32>(<usize>(index << 2), LONG_AGO, BANK_TIMES)
    store<i32>(<usize>(index << 2), LONG_AGO, GROUP_TIMES)
  }
  store<i32>(<usize>(((bank & rankMask) >> groupBits) << 2), latest, GROUP_TIMES)

  let youngestGroup = bankOf(load<u64>(<usize>((size - 1) << 4), RING)) >> groupBits
  let waited: i64 = 0
  let head: usize = 0
  let count = 0
  for (; count < most; count++) {
    const oldest = load<u64>(head, RING)
    const group = <usize>(((bankOf(oldest) & rankMask) >> groupBits) << 2)
    const anyLegal = max(cycle + 1, latest + acrossGroups)
    const groupLegal = max(anyLegal, load<i32>(group, GROUP_TIMES) + withinGroup)
    const time = select<i32>(groupLegal, anyLegal, inOneGroup >= size)
    const earliest = max(
      groupLegal,
      load<i32>(bankAt(bankOf(oldest)) + <usize>(write << 4), T_COLUMN),
    )
    const place = inline.always(placeOf(start + <u64>count))
    if (
      earliest > time ||
      time >= nextRefresh ||
      !inline.always(isHitInRank(place)) ||
      inline.always(isQueuedWrite(place))
    )
      break
    setCycle(time)
    inline.always(log(RD + write, oldest))
    latest = time
    bank = bankOf(oldest)
    inline.always(addToBank(bank, ROW_HITS, 1))
    store<i32>(group, time, GROUP_TIMES)
    store<i32>(<usize>((bank & rankMask) << 2), time, BANK_TIMES)
    waited += now() - load<i64>(head, RING + 8)
    store<u64>(head, place, RING)
    store<i64>(head, now(), RING + 8)
    head = select<usize>(0, head + 16, head + 16 === <usize>(size << 4))
    inOneGroup = select<i32>(inOneGroup + 1, 1, bankOf(place) >> groupBits === youngestGroup)
    youngestGroup = bankOf(place) >> groupBits
  }
  if (count === 0) return 0

  for (let index = 0; index <= rankMask; index++) {
    const time = load<i32>(<usize>(index << 2), BANK_TIMES)
    if (time !== LONG_AGO) constrain(RD + write, (bank & ~rankMask) + index, time)
  }
  storeRing(write, size, <i32>(head >> 4))
  add(ACCEPTED + (write << 3), count)
  countAccesses(count, write, bank, waited)
  return count
}

/** Replaces the queue's requests with the ring's. */
function storeRing(write: i32, size: i32, head: i32): void {
  for (let age = nextAge - size; age < nextAge; age++) {
    const slot = recentSlot(age)
    const bank = bankOf(load<u64>(slot, PLACE))
    const list = bankAt(bank) + <usize>(write << 4)
    inline.always(dequeue(slot, list, write))
    store<usize>(list, 0, HIT)
    inline.always(publish(bank, write))
    release(slot)
  }
  for (let index = head; index < head + size; index++) {
    const entry = <usize>(select<i32>(index, index - size, index < size) << 4)
    enqueue(load<u64>(entry, RING), write, load<i64>(entry, RING + 8))
  }
}
