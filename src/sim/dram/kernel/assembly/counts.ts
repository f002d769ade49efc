// What the channel has done. The plain twins are stepper.ts and activity.ts.
import { reachMarks } from './host'
import {
  ACTIVE_SINCE,
  ACTIVE_UNTIL,
  MAX_BANKS,
  OPEN_BANKS,
  RANK,
  RANK_COUNT,
  RANKS,
  REFRESH_ACTIVE,
  setting,
} from './memory'
import { now } from './timing'

/** An i64 each, in the order of `stats` in fast-channel.ts. A direction's count is 8 on for writes. */
export const COUNTS = memory.data(128, 64)
export const ACCEPTED = 0
export const READ_LATENCY_SUM = 16
export const ACTIVATES = 24
export const PRECHARGES = 32
export const BURSTS = 40
export const REFRESHES = 56
const EARLIER_STRETCHES = 64

/** For each bank, an i64 for each of these, and one of padding. */
export const BANK_COUNTS = memory.data(32 * MAX_BANKS, 64)
export const ROW_HITS = 0
export const ROW_MISSES = 8
export const ROW_CONFLICTS = 16

export let done: i64 = 0
export let nextMark: i64 = i64.MAX_VALUE
let lastDone: i64 = 0

export function add(counter: usize, amount: i64): void {
  store<i64>(counter, load<i64>(counter, COUNTS) + amount, COUNTS)
}

export function addToBank(bank: i32, counter: usize, amount: i64): void {
  const at = <usize>(bank << 5) + counter
  store<i64>(at, load<i64>(at, BANK_COUNTS) + amount, BANK_COUNTS)
}

export function accepted(): f64 {
  return <f64>(load<i64>(COUNTS, ACCEPTED) + load<i64>(COUNTS, ACCEPTED + 8))
}

export function finishRequests(count: i32): void {
  done += count
  lastDone = now()
  if (done >= nextMark) checkMarks()
}

export function checkMarks(): void {
  nextMark = <i64>reachMarks(<f64>done, <f64>lastDone)
}

/** A rank is active from now on. If it was not, a new stretch begins. */
export function activateRank(rank: usize): void {
  const until = load<i64>(rank, ACTIVE_UNTIL)
  if (load<i32>(rank, OPEN_BANKS) > 0 || now() < until) return
  add(EARLIER_STRETCHES, until - load<i64>(rank, ACTIVE_SINCE))
  store<i64>(rank, now(), ACTIVE_SINCE)
  store<i64>(rank, now(), ACTIVE_UNTIL)
}

export function countIdleRefreshes(count: i64): void {
  add(REFRESHES, count)
  add(EARLIER_STRETCHES, count * setting(REFRESH_ACTIVE))
}

export function keepActive(rank: usize, until: i64): void {
  store<i64>(rank, max(until, load<i64>(rank, ACTIVE_UNTIL)), ACTIVE_UNTIL)
}

export function activeCycles(): f64 {
  let total = load<i64>(COUNTS, EARLIER_STRETCHES)
  for (let rank = RANKS; rank < RANKS + <usize>setting(RANK_COUNT) * RANK; rank += RANK) {
    const end = load<i32>(rank, OPEN_BANKS) > 0 ? now() : min(now(), load<i64>(rank, ACTIVE_UNTIL))
    total += end - load<i64>(rank, ACTIVE_SINCE)
  }
  return <f64>total
}
