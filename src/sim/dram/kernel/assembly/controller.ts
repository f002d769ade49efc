// The controller's main loop, which jumps from command to command.
// Its plain twin is `step` in stepper.ts.
import { choose, chooseInOrder, chosenTime, NO_QUEUE } from './choose'
import {
  FCFS,
  LOGGING,
  RANK_BITS,
  RANK_COUNT,
  REFRESH_INTERVAL,
  SCHEDULER,
  TWO_BUSES,
  WRITES_HIGH,
  WRITES_LOW,
} from './constants'
import { countIdleRefreshes } from './counts'
import { issueChosen, issueRefresh } from './issue'
import {
  ACTIVATED_BANKS,
  ACTIVE_UNTIL,
  NONE,
  OPEN_BANKS,
  RANK,
  RANKS,
  setting,
  T_PREA,
  T_REF,
} from './memory'
import { HIT_PRIORITY, queued } from './queues'
import { cycle, epoch, now, rankAt, rebase, setCycle, skipCycles } from './timing'

const EPOCH_CYCLES = 1 << 30
/** Without refresh, the clock still stops this often, to start a new epoch in time. */
const IDLE_INTERVAL = 1 << 28

export let writing = 0
export let refreshesDue = 0
export let nextRefresh = 0
let refreshRank = 0

function interval(): i32 {
  return setting(REFRESH_INTERVAL) ? setting(REFRESH_INTERVAL) : IDLE_INTERVAL
}

export function initController(): void {
  nextRefresh = interval()
}

/** Returns the queue to serve by the write watermarks: 0 for reads, 1 for writes. */
export function chooseQueue(): i32 {
  const threshold = select<i32>(setting(WRITES_LOW) - 1, setting(WRITES_HIGH), writing)
  return i32(queued(0) === 0) | i32(queued(1) > threshold)
}

/**
 * Counts idle refresh intervals without running them, all but the last two before `limit`. While
 * nothing is queued or open they are all the same. It does nothing while commands are logged.
 */
function skipIdleIntervals(limit: i64): void {
  const intervals = (limit - now()) / interval() - 2
  if (intervals <= 0 || setting(LOGGING) || refreshesDue || queued(0) + queued(1) > 0) return
  for (let rank = RANKS; rank < RANKS + <usize>setting(RANK_COUNT) * RANK; rank += RANK) {
    const settled = load<i32>(rank, T_REF) <= cycle && load<i64>(rank, ACTIVE_UNTIL) <= now()
    if (!settled || load<i32>(rank, OPEN_BANKS) > 0) return
  }
  countIdleRefreshes(intervals * setting(RANK_COUNT))
  skipCycles(intervals * interval())
}

function startRefreshRound(limit: i64): void {
  if (setting(REFRESH_INTERVAL)) skipIdleIntervals(limit)
  if (setting(REFRESH_INTERVAL)) refreshesDue += setting(RANK_COUNT)
  if (cycle > EPOCH_CYCLES) rebase()
  nextRefresh = cycle + 1 + interval()
}

/** Runs up to the next cycle with a command, or to `limit` if that comes first. */
export function step(limit: i64): void {
  if (cycle + 1 === nextRefresh) startRefreshRound(limit)
  const last = <i32>min(limit - epoch, <i64>(nextRefresh - 1))
  if (inline.always(issueBetween(cycle + 1, last, false)) && setting(TWO_BUSES))
    issueBetween(cycle, cycle, true)
}

/** Issues the first command that can in these cycles. Returns whether it was a read or a write. */
function issueBetween(first: i32, last: i32, rowsOnly: bool): bool {
  const queue = refreshesDue ? NO_QUEUE : inline.always(chooseQueue())
  const key =
    setting(SCHEDULER) === FCFS
      ? chooseInOrder(first, queue, rowsOnly)
      : inline.always(choose(first, queue, rowsOnly))
  const time = chosenTime
  if (refreshesDue) {
    const refreshTime = findRefreshTime(first)
    if (refreshTime < time && refreshTime <= <u32>last) {
      setCycle(refreshTime)
      if (issueRefresh(refreshRank << setting(RANK_BITS))) {
        refreshesDue--
        refreshRank = (refreshRank + 1) % setting(RANK_COUNT)
      }
      return false
    }
  } else {
    // A cycle that goes to an activated request does not look at the queues.
    writing = select<i32>(
      writing,
      queue,
      i32(<u32>key < <u32>HIT_PRIORITY) & i32(time === <u32>first),
    )
  }
  setCycle(min(time, <u32>last))
  return time <= <u32>last && issueChosen(key, queue)
}

function findRefreshTime(first: i32): u32 {
  const rank = rankAt(refreshRank << setting(RANK_BITS))
  if (load<i32>(rank, ACTIVATED_BANKS) > 0) return NONE
  return max(first, load<i32>(rank + (load<i32>(rank, OPEN_BANKS) > 0 ? T_PREA : T_REF)))
}
