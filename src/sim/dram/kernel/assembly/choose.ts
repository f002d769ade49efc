// The scheduler: of all that the banks offer, the earliest command, and of those the least key.
import {
  ACTIVATED,
  ACTIVATED_KEY,
  bankAt,
  BANKS,
  BLOCK,
  HEAD,
  HIT,
  HIT_KEY,
  MAX_BANKS,
  MISS_KEY,
  NO_KEY,
  NONE,
  OPEN_ROW,
  RANK_BITS,
  RANK_COUNT,
  setting,
  T_ACT,
  T_COLUMN,
  T_PRE,
} from './memory'
import { keyOf } from './queues'

/** For a queue: neither, as during a refresh. */
export const NO_QUEUE = 2

/** When the chosen command can issue; NONE if there is none. */
export let chosenTime: u32 = 0

/** The least lane, in every lane. */
function least(values: v128): v128 {
  const pairs = i32x4.min_u(values, i32x4.shuffle(values, values, 2, 3, 0, 1))
  return i32x4.min_u(pairs, i32x4.shuffle(pairs, pairs, 1, 0, 3, 2))
}

/** Where there is no key, the time is NONE too. */
function timeFor(key: v128, earliest: v128, from: v128): v128 {
  return v128.or(i32x4.max_s(earliest, from), i32x4.shr_s(key, 31))
}

function keyIfAt(key: v128, time: v128, best: v128): v128 {
  return v128.or(key, i32x4.ne(time, best))
}

/** Returns the key of the next command from cycle `now` on. Four banks are rated at a time. */
export function choose(now: i32, queue: i32, rowsOnly: bool): i32 {
  const readHits = select<usize>(HIT_KEY, NO_KEY, queue === 0)
  const writeHits = select<usize>(HIT_KEY + 16, NO_KEY, queue === 1)
  const misses = <usize>(MISS_KEY + (queue << 4))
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
      i32x4.min_u(v128.load(block, ACTIVATED_KEY + 16), v128.load(block + writeHits)),
    )
    const row = v128.load(block + misses)
    const closed = i32x4.shr_s(v128.load(block, OPEN_ROW), 31)
    const readTime = inline.always(timeFor(read, v128.load(block, T_COLUMN), from))
    const writeTime = inline.always(timeFor(write, v128.load(block, T_COLUMN + 16), from))
    const rowTime = inline.always(
      timeFor(row, v128.bitselect(v128.load(block, T_ACT), v128.load(block, T_PRE), closed), from),
    )
    const time = i32x4.min_u(i32x4.min_u(readTime, writeTime), i32x4.min_u(rowTime, bestTime))
    bestKey = i32x4.min_u(
      i32x4.min_u(keyIfAt(read, readTime, time), keyIfAt(write, writeTime, time)),
      i32x4.min_u(keyIfAt(row, rowTime, time), keyIfAt(bestKey, bestTime, time)),
    )
    bestTime = time
  }
  const time = inline.always(least(bestTime))
  chosenTime = i32x4.extract_lane(time, 0)
  return i32x4.extract_lane(inline.always(least(keyIfAt(bestKey, bestTime, time))), 0)
}

/** The same for `fcfs`, which sees only the oldest activated request and the oldest queued one. */
export function chooseInOrder(now: i32, queue: i32, rowsOnly: bool): i32 {
  let activated = <u32>NONE
  let oldest = <u32>NONE
  for (let bank = 0; bank < setting(RANK_COUNT) << setting(RANK_BITS); bank++) {
    const at = bankAt(bank)
    activated = min(activated, <u32>keyOf(load<usize>(at, ACTIVATED), 0, bank))
    if (queue !== NO_QUEUE)
      oldest = min(oldest, <u32>keyOf(load<usize>(at + <usize>(queue << 4), HEAD), 0, bank))
  }
  let key = NONE
  chosenTime = <u32>NONE
  if (<i32>oldest !== NONE) {
    const at = bankAt(oldest & (MAX_BANKS - 1))
    const list = at + <usize>(queue << 4)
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
    max(now, load<i32>(at + (load<i32>(at, ACTIVATED_KEY) === NONE ? 16 : 0), T_COLUMN))
  )
  if (time > chosenTime) return key
  chosenTime = time
  return activated
}
