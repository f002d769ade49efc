// Serves a streak, a run of row hits, without the scheduler.
// While a full queue holds only hits, and its
// oldest is legal no later than any other can be, every scheduler takes that one; the next burst of
// the run then takes its room. The streak ends, before it would differ, when either stops holding.
import {
  ACCEPTED,
  CLOSED_PAGE,
  GROUP_BITS,
  MAX_RANK_BANKS,
  QUEUE_SIZES,
  RANK_BITS,
  RD,
  ROW_HITS,
} from './constants'
import { chooseQueue, nextRefresh, refreshesDue, writing } from './controller'
import { add, addToBank, done, nextMark, WRITE_COUNTER } from './counts'
import {
  activatedCount,
  countAccesses,
  lastColumnAt,
  lastColumnBank,
  lastColumnWrite,
} from './issue'
import { decodeBurst } from './mapping'
import {
  ACCEPTED_AT,
  AGE,
  bankAt,
  CLASSIFIED,
  directedSetting,
  extractBank,
  HIT,
  IS_WRITE,
  listAt,
  MAX_QUEUE,
  NONE,
  OPEN_ROW,
  PLACE,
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
import { BLOCK_TIMES, constrain, cycle, epoch, findDelays, log, now, setCycle } from './timing'

/** The smallest queue for a streak. A smaller one may change the write mode by serving one request. */
const SMALLEST_QUEUE = 8
const LONG_AGO = -(1 << 30)

const RING_ENTRY = 16
/** The queue in order: a place and the cycle of its acceptance for each request. */
const RING = memory.data(RING_ENTRY * MAX_QUEUE, 64)
const RING_ACCEPTED_AT = RING + 8
/** By bank of the rank, and by group: the cycle of its latest access. */
const BANK_TIMES = memory.data(4 * MAX_RANK_BANKS)
const GROUP_TIMES = memory.data(4 * MAX_RANK_BANKS)

/** How many of the youngest requests lie in one group. */
let inOneGroup = 0

function isHitInRank(place: u64): bool {
  const bank = extractBank(place)
  return (
    load<i32>(bankAt(bank), OPEN_ROW) === <i32>(place >>> 32) &&
    (bank ^ lastColumnBank) >> setting(RANK_BITS) === 0
  )
}

/** Copies the queue to the ring. Fails unless it holds the latest requests, all hits with no command yet. */
function loadRing(write: i32, size: i32): bool {
  let group = NONE
  for (let index = size - 1; index >= 0; index--) {
    const age = nextAge - size + index
    const slot = recentSlot(age)
    const place = load<u64>(slot, PLACE)
    const fresh = load<i32>(slot, AGE) === age && !load<u8>(slot, CLASSIFIED)
    if (!fresh || <i32>load<u8>(slot, IS_WRITE) !== write || !isHitInRank(place)) return false
    store<u64>(<usize>(index * RING_ENTRY), place, RING)
    store<i64>(<usize>(index * RING_ENTRY), load<i64>(slot, ACCEPTED_AT), RING_ACCEPTED_AT)
    if (index === size - 1) {
      group = extractBank(place) >> setting(GROUP_BITS)
      inOneGroup = 0
    }
    if (extractBank(place) >> setting(GROUP_BITS) === group && inOneGroup === size - 1 - index)
      inOneGroup++
  }
  return true
}

/** The cycles between an access to the rank's first bank and one to `bank`. */
function findSpacing(write: i32, bank: i32): i32 {
  const block = findDelays(RD + write, 0) + <usize>(bank >> 2) * BLOCK_TIMES
  return max(1, load<i32>(listAt(block + <usize>((bank & 3) << 2), write), T_COLUMN))
}

/** Accepts as many bursts from `start` as the streak lasts, and returns how many. */
export function serveStreak(start: u64, end: u64, write: i32): i32 {
  const size = directedSetting(QUEUE_SIZES, write)
  const steady = !refreshesDue && !activatedCount && writing === write && chooseQueue() === write
  if (!steady || setting(CLOSED_PAGE) || size < SMALLEST_QUEUE || queued(write) !== size) return 0
  if (lastColumnWrite !== write || lastColumnAt < epoch || !loadRing(write, size)) return 0

  const groupBits = setting(GROUP_BITS)
  const rankMask = (1 << setting(RANK_BITS)) - 1
  const withinGroup = findSpacing(write, 0)
  const acrossGroups = findSpacing(write, rankMask)
  const most = <i32>min(min(<i64>(end - start), nextMark - done - 1), 1 << 20)
  let latest = <i32>(lastColumnAt - epoch)
  let bank = lastColumnBank
  for (let index = 0; index <= rankMask; index++) {
    store<i32>(<usize>(index << 2), LONG_AGO, BANK_TIMES)
    store<i32>(<usize>(index << 2), LONG_AGO, GROUP_TIMES)
  }
  store<i32>(<usize>(((bank & rankMask) >> groupBits) << 2), latest, GROUP_TIMES)

  let youngestGroup = extractBank(load<u64>(<usize>((size - 1) * RING_ENTRY), RING)) >> groupBits
  let waited: i64 = 0
  let head: usize = 0
  let count = 0
  for (; count < most; count++) {
    const oldest = load<u64>(head, RING)
    const group = <usize>(((extractBank(oldest) & rankMask) >> groupBits) << 2)
    const anyLegal = max(cycle + 1, latest + acrossGroups)
    const groupLegal = max(anyLegal, load<i32>(group, GROUP_TIMES) + withinGroup)
    const time = select<i32>(groupLegal, anyLegal, inOneGroup >= size)
    const earliest = max(
      groupLegal,
      load<i32>(listAt(bankAt(extractBank(oldest)), write), T_COLUMN),
    )
    const place = inline.always(decodeBurst(start + <u64>count))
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
    bank = extractBank(oldest)
    inline.always(addToBank(bank, ROW_HITS, 1))
    store<i32>(group, time, GROUP_TIMES)
    store<i32>(<usize>((bank & rankMask) << 2), time, BANK_TIMES)
    waited += now() - load<i64>(head, RING_ACCEPTED_AT)
    store<u64>(head, place, RING)
    store<i64>(head, now(), RING_ACCEPTED_AT)
    head = select<usize>(0, head + RING_ENTRY, head + RING_ENTRY === <usize>(size * RING_ENTRY))
    inOneGroup = select<i32>(inOneGroup + 1, 1, extractBank(place) >> groupBits === youngestGroup)
    youngestGroup = extractBank(place) >> groupBits
  }
  if (count === 0) return 0

  for (let index = 0; index <= rankMask; index++) {
    const time = load<i32>(<usize>(index << 2), BANK_TIMES)
    if (time !== LONG_AGO) constrain(RD + write, (bank & ~rankMask) + index, time)
  }
  storeRing(write, size, <i32>(head / RING_ENTRY))
  add(ACCEPTED + write * WRITE_COUNTER, count)
  countAccesses(count, write, bank, waited)
  return count
}

/** Replaces the queue's requests with the ring's. */
function storeRing(write: i32, size: i32, head: i32): void {
  for (let age = nextAge - size; age < nextAge; age++) {
    const slot = recentSlot(age)
    const bank = extractBank(load<u64>(slot, PLACE))
    const list = listAt(bankAt(bank), write)
    inline.always(dequeue(slot, list, write))
    store<usize>(list, 0, HIT)
    inline.always(publish(bank, write))
    release(slot)
  }
  for (let index = head; index < head + size; index++) {
    const entry = <usize>(select<i32>(index, index - size, index < size) * RING_ENTRY)
    enqueue(load<u64>(entry, RING), write, load<i64>(entry, RING_ACCEPTED_AT))
  }
}
