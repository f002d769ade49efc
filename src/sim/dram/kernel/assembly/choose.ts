// The schedulers. Of the commands that the banks offer, they pick the earliest, and among equals the
// one with the least key. Their plain twins are in controller/schedulers/.
import { RANK_BITS, RANK_COUNT } from './constants'
import {
  ACTIVATED,
  ACTIVATED_KEY,
  bankAt,
  BANKS,
  BLOCK,
  HEAD,
  HIT,
  HIT_KEY,
  listAt,
  MAX_BANKS,
  MISS_KEY,
  NO_KEY,
  NONE,
  OPEN_ROW,
  setting,
  T_ACT,
  T_COLUMN,
  T_PRE,
  VECTOR,
} from './memory'
import { buildKey } from './queues'

/** In place of a queue's number: neither queue is served, as during a refresh. */
export const NO_QUEUE = 2

/** When the chosen command can issue; NONE if there is none. */
export let chosenTime: u32 = 0

/** Returns a vector with the least of the four values in every lane. */
function spreadMinimum(values: v128): v128 {
  const pairs = i32x4.min_u(values, i32x4.shuffle(values, values, 2, 3, 0, 1))
  return i32x4.min_u(pairs, i32x4.shuffle(pairs, pairs, 1, 0, 3, 2))
}

/** The cycle in which each lane's command can issue, or NONE for a lane without a key. */
function findIssueTime(key: v128, earliest: v128, from: v128): v128 {
  return v128.or(i32x4.max_s(earliest, from), i32x4.shr_s(key, 31))
}

function keepKeyIfAt(key: v128, time: v128, best: v128): v128 {
  return v128.or(key, i32x4.ne(time, best))
}

/** Returns the key of the next command from cycle `now` on. Four banks are rated at a time. */
export function choose(now: i32, queue: i32, rowsOnly: bool): i32 {
  const readHits = select<usize>(HIT_KEY, NO_KEY, queue === 0)
  const writeHits = select<usize>(HIT_KEY + VECTOR, NO_KEY, queue === 1)
  const misses = <usize>(MISS_KEY + queue * VECTOR)
  const noColumns = i32x4.splat(-i32(rowsOnly))
  const from = i32x4.splat(now)
  const end = bankAt(setting(RANK_COUNT) << setting(RANK_BITS))
  let bestTime = i32x4.splat(NONE)
  let bestKey = bestTime
  for (let block = BANKS; block < end; block += BLOCK) {
    const read = v128.or(
      noColumns,
      i32x4.min_u(v128.load(block, ACTIVATED_KEY), v128.load(block + readHits)),
    )
    const write = v128.or(
      noColumns,
      i32x4.min_u(v128.load(block, ACTIVATED_KEY + VECTOR), v128.load(block + writeHits)),
    )
    const row = v128.load(block + misses)
    const closed = i32x4.shr_s(v128.load(block, OPEN_ROW), 31)
    const readTime = inline.always(findIssueTime(read, v128.load(block, T_COLUMN), from))
    const writeTime = inline.always(findIssueTime(write, v128.load(block, T_COLUMN + VECTOR), from))
    const rowTime = inline.always(
      findIssueTime(
        row,
        v128.bitselect(v128.load(block, T_ACT), v128.load(block, T_PRE), closed),
        from,
      ),
    )
    const time = i32x4.min_u(i32x4.min_u(readTime, writeTime), i32x4.min_u(rowTime, bestTime))
    bestKey = i32x4.min_u(
      i32x4.min_u(keepKeyIfAt(read, readTime, time), keepKeyIfAt(write, writeTime, time)),
      i32x4.min_u(keepKeyIfAt(row, rowTime, time), keepKeyIfAt(bestKey, bestTime, time)),
    )
    bestTime = time
  }
  const time = inline.always(spreadMinimum(bestTime))
  chosenTime = i32x4.extract_lane(time, 0)
  return i32x4.extract_lane(inline.always(spreadMinimum(keepKeyIfAt(bestKey, bestTime, time))), 0)
}

/** The same for `fcfs`, which sees only the oldest activated request and the oldest queued one. */
export function chooseInOrder(now: i32, queue: i32, rowsOnly: bool): i32 {
  let activated = <u32>NONE
  let oldest = <u32>NONE
  for (let bank = 0; bank < setting(RANK_COUNT) << setting(RANK_BITS); bank++) {
    const at = bankAt(bank)
    activated = min(activated, <u32>buildKey(load<usize>(at, ACTIVATED), 0, bank))
    if (queue !== NO_QUEUE)
      oldest = min(oldest, <u32>buildKey(load<usize>(listAt(at, queue), HEAD), 0, bank))
  }
  let key = NONE
  chosenTime = <u32>NONE
  if (<i32>oldest !== NONE) {
    const at = bankAt(oldest & (MAX_BANKS - 1))
    const list = listAt(at, queue)
    const hit = load<usize>(list, HIT) === load<usize>(list, HEAD)
    key = hit ? (rowsOnly ? NONE : load<i32>(list, HIT_KEY)) : load<i32>(list, MISS_KEY)
    const earliest = hit
      ? load<i32>(list, T_COLUMN)
      : load<i32>(at + (load<i32>(at, OPEN_ROW) < 0 ? T_ACT : T_PRE))
    if (key !== NONE) chosenTime = max(now, earliest)
  }
  if (<i32>activated === NONE || rowsOnly) return key
  const at = bankAt(activated & (MAX_BANKS - 1))
  const time = <u32>(
    max(now, load<i32>(listAt(at, i32(load<i32>(at, ACTIVATED_KEY) === NONE)), T_COLUMN))
  )
  if (time > chosenTime) return key
  chosenTime = time
  return activated
}
