// The channel's counters. The plain twins are stepper.ts and activity.ts.
import {
  ACCEPTED,
  BANK_COUNT_ENTRY,
  COUNTS_END,
  EARLIER_STRETCHES,
  RANK_COUNT,
  REFRESH_ACTIVE,
  REFRESHES,
} from './constants'
import { reachMarks } from './host'
import { ACTIVE_SINCE, ACTIVE_UNTIL, MAX_BANKS, OPEN_BANKS, RANK, RANKS, setting } from './memory'
import { now } from './timing'

/** The channel's counters, an i64 each. */
export const COUNTS = memory.data(COUNTS_END, 64)
/** Each bank's row hits, misses and conflicts. */
export const BANK_COUNTS = memory.data(BANK_COUNT_ENTRY * MAX_BANKS, 64)
/** The bytes from a counter of reads to the same counter of writes. */
export const WRITE_COUNTER = 8

export let done: i64 = 0
export let nextMark: i64 = i64.MAX_VALUE
let lastDone: i64 = 0

export function add(counter: usize, amount: i64): void {
  store<i64>(counter, load<i64>(counter, COUNTS) + amount, COUNTS)
}

export function addToBank(bank: i32, counter: usize, amount: i64): void {
  const at = <usize>(bank * BANK_COUNT_ENTRY) + counter
  store<i64>(at, load<i64>(at, BANK_COUNTS) + amount, BANK_COUNTS)
}

export function accepted(): f64 {
  return <f64>(load<i64>(COUNTS, ACCEPTED) + load<i64>(COUNTS, ACCEPTED + WRITE_COUNTER))
}

export function finishRequests(count: i32): void {
  done += count
  lastDone = now()
  if (done >= nextMark) checkMarks()
}

export function checkMarks(): void {
  nextMark = <i64>reachMarks(<f64>done, <f64>lastDone)
}

/** Marks a rank as active from now on. If it was not, a new active stretch begins. */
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
