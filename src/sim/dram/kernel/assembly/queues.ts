// The queues, as a list for each bank and direction. Each bank offers the scheduler its oldest hit
// and its oldest miss under a key: priority << 28 | age << 11 | bank. The least key wins.
import { CLOSED_PAGE, FR_FCFS, RANK_BITS, RANK_COUNT, SCHEDULER, TWO_BUSES } from './constants'
import {
  ACCEPTED_AT,
  ACTIVATED,
  ACTIVATED_KEY,
  AGE,
  BANK_BITS,
  bankAt,
  CLASSIFIED,
  extractBank,
  HEAD,
  HIT,
  HIT_KEY,
  IS_WRITE,
  listAt,
  MAX_QUEUE,
  MISS,
  MISS_KEY,
  NEXT,
  NO_KEY,
  NONE,
  OPEN_ROW,
  PLACE,
  PREVIOUS,
  ROW,
  setting,
  SLOT,
  SLOT_COUNT,
  SLOTS,
  TAIL,
  VECTOR,
} from './memory'

export const HIT_PRIORITY = 1 << 28
const AGE_LIMIT = 1 << 17

/** The requests in the read queue, and in the write queue. */
const COUNTS = memory.data(8)
/** The slots of the latest requests, by age. */
const RECENT = memory.data(4 * MAX_QUEUE)
/** How many queued writes have each hash. Most requests find 0, and need no search. */
const WRITE_HASHES = memory.data(2 << 12)
const LIVE = memory.data(8 * SLOT_COUNT)

let freeSlots: usize = 0
let missPriority = HIT_PRIORITY
let hitsHoldRows = false
export let nextAge = 0

export function initQueues(): void {
  hitsHoldRows = setting(SCHEDULER) === FR_FCFS
  if (hitsHoldRows || setting(TWO_BUSES)) missPriority = 2 * HIT_PRIORITY
  for (let index = SLOT_COUNT - 1; index >= 0; index--) release(SLOTS + <usize>index * SLOT)
  for (let bank = 0; bank < setting(RANK_COUNT) << setting(RANK_BITS); bank++) {
    const at = bankAt(bank)
    store<i32>(at, NONE, OPEN_ROW)
    for (let key = at + ACTIVATED_KEY; key <= at + NO_KEY; key += VECTOR) store<i32>(key, NONE)
  }
}

export function queued(write: i32): i32 {
  return load<i32>(<usize>(write << 2), COUNTS)
}

function count(write: i32, place: u64, change: i32): void {
  store<i32>(<usize>(write << 2), queued(write) + change, COUNTS)
  const hash = findHashCounter(place)
  store<u16>(hash, load<u16>(hash) + change * write)
}

function findHashCounter(place: u64): usize {
  return WRITE_HASHES + ((<usize>((place * 0x9e3779b97f4a7c15) >>> 52)) << 1)
}

export function isQueuedWrite(place: u64): bool {
  if (load<u16>(findHashCounter(place)) === 0) return false
  for (
    let slot = load<usize>(bankAt(extractBank(place)), HEAD + VECTOR);
    slot;
    slot = load<usize>(slot, NEXT)
  ) {
    if (load<u64>(slot, PLACE) === place) return true
  }
  return false
}

export function recentSlot(age: i32): usize {
  return load<usize>(<usize>((age & (MAX_QUEUE - 1)) << 2), RECENT)
}

export function buildKey(slot: usize, priority: i32, bank: i32): i32 {
  return select<i32>(priority | (load<i32>(slot, AGE) << BANK_BITS) | bank, NONE, slot !== 0)
}

/** Updates the keys under which a bank's list offers the scheduler its oldest hit and miss. */
export function publish(bank: i32, write: i32): void {
  const at = bankAt(bank)
  const list = listAt(at, write)
  const hit = load<usize>(list, HIT)
  const held = load<usize>(at, ACTIVATED) | select<usize>(hit, 0, hitsHoldRows)
  store<i32>(list, buildKey(hit, HIT_PRIORITY, bank), HIT_KEY)
  store<i32>(
    list,
    buildKey(select<usize>(0, load<usize>(list, MISS), held !== 0), missPriority, bank),
    MISS_KEY,
  )
}

/** The row that queued requests can hit. A closed page belongs to the request that opened it. */
function sharedRow(at: usize): i32 {
  return load<i32>(at, OPEN_ROW) | -setting(CLOSED_PAGE)
}

/** Finds a bank's oldest hits and misses again, after its row has changed. */
export function rescan(bank: i32): void {
  const at = bankAt(bank)
  const row = sharedRow(at)
  for (let write = 0; write < 2; write++) {
    const list = listAt(at, write)
    let hit: usize = 0
    let miss = load<usize>(list, HEAD)
    if (row >= 0) {
      hit = inline.always(nextHit(miss, row))
      while (miss && load<i32>(miss, ROW) === row) miss = load<usize>(miss, NEXT)
    }
    store<usize>(list, hit, HIT)
    store<usize>(list, miss, MISS)
    inline.always(publish(bank, write))
  }
}

export function nextHit(from: usize, row: i32): usize {
  let slot = from
  while (slot && load<i32>(slot, ROW) !== row) slot = load<usize>(slot, NEXT)
  return slot
}

export function enqueue(place: u64, write: i32, acceptedAt: i64): void {
  if (nextAge === AGE_LIMIT) renumber()
  const slot = freeSlots
  const bank = extractBank(place)
  const at = bankAt(bank)
  const list = listAt(at, write)
  const tail = load<usize>(list, TAIL)
  freeSlots = load<usize>(slot, NEXT)
  store<u64>(slot, place, PLACE)
  store<i64>(slot, acceptedAt, ACCEPTED_AT)
  store<i32>(slot, nextAge, AGE)
  store<usize>(slot, 0, NEXT)
  store<usize>(slot, tail, PREVIOUS)
  store<u8>(slot, 0, CLASSIFIED)
  store<u8>(slot, write, IS_WRITE)
  store<usize>(select<usize>(tail + NEXT, list + HEAD, tail !== 0), slot)
  store<usize>(list, slot, TAIL)
  store<usize>(<usize>((nextAge++ & (MAX_QUEUE - 1)) << 2), slot, RECENT)
  inline.always(count(write, place, 1))
  const oldest = list + select<usize>(HIT, MISS, <i32>(place >>> 32) === sharedRow(at))
  store<usize>(oldest, select<usize>(load<usize>(oldest), slot, load<usize>(oldest) !== 0))
  inline.always(publish(bank, write))
}

export function dequeue(slot: usize, list: usize, write: i32): void {
  const next = load<usize>(slot, NEXT)
  const previous = load<usize>(slot, PREVIOUS)
  store<usize>(select<usize>(previous + NEXT, list + HEAD, previous !== 0), next)
  store<usize>(select<usize>(next + PREVIOUS, list + TAIL, next !== 0), previous)
  inline.always(count(write, load<u64>(slot, PLACE), -1))
}

export function release(slot: usize): void {
  store<i32>(slot, NONE, AGE)
  store<usize>(slot, freeSlots, NEXT)
  freeSlots = slot
}

/** Makes the ages small again, in the same order, so that they keep fitting a key. */
function renumber(): void {
  let end = LIVE
  for (let slot = SLOTS; slot < SLOTS + SLOT * SLOT_COUNT; slot += SLOT) {
    if (load<i32>(slot, AGE) === NONE) continue
    store<usize>(end, slot)
    store<i32>(end, load<i32>(slot, AGE), 4)
    end += 8
  }
  for (let entry = LIVE; entry < end; entry += 8) {
    let older = 0
    for (let other = LIVE; other < end; other += 8)
      older += i32(load<i32>(other, 4) < load<i32>(entry, 4))
    store<i32>(load<usize>(entry), older, AGE)
  }
  nextAge = (<i32>(end - LIVE)) >> 3
  for (let bank = 0; bank < setting(RANK_COUNT) << setting(RANK_BITS); bank++) {
    const activated = load<usize>(bankAt(bank), ACTIVATED)
    if (activated)
      store<i32>(
        listAt(bankAt(bank), load<u8>(activated, IS_WRITE)),
        buildKey(activated, 0, bank),
        ACTIVATED_KEY,
      )
    rescan(bank)
  }
}
