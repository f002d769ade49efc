// What each command does to the queues, the banks and the counts.
import {
  ACT,
  ACTIVATES,
  AUTO_PRECHARGE,
  BURSTS,
  CLOSED_PAGE,
  PLACE_BANK_SHIFT,
  PRE,
  PREA,
  PRECHARGES,
  RANK_BITS,
  RD,
  RDA,
  READ_LATENCY,
  READ_LATENCY_SUM,
  REF,
  REFRESH_ACTIVE,
  REFRESHES,
  ROW_ACTIVE,
  ROW_CONFLICTS,
  ROW_HITS,
  ROW_MISSES,
} from './constants'
import { activateRank, add, addToBank, finishRequests, keepActive, WRITE_COUNTER } from './counts'
import {
  ACCEPTED_AT,
  ACTIVATED,
  ACTIVATED_BANKS,
  ACTIVATED_KEY,
  bankAt,
  CLASSIFIED,
  directedSetting,
  extractBank,
  HIT,
  HIT_KEY,
  IS_WRITE,
  listAt,
  MAX_BANKS,
  MISS,
  NEXT,
  NONE,
  OPEN_BANKS,
  OPEN_ROW,
  PLACE,
  ROW,
  setting,
} from './memory'
import { buildKey, dequeue, HIT_PRIORITY, nextHit, publish, release, rescan } from './queues'
import { constrain, cycle, log, now, rankAt } from './timing'

const OPENED_AT = memory.data(8 * MAX_BANKS)

export let activatedCount = 0
export let dataEnd: i64 = 0
/** The latest read or write. */
export let lastColumnAt: i64 = 0
export let lastColumnBank = 0
export let lastColumnWrite = NONE

/** Issues the command that `choose` picked, and returns whether it was a read or a write. */
export function issueChosen(key: i32, queue: i32): bool {
  const bank = key & (MAX_BANKS - 1)
  const at = bankAt(bank)
  const list = listAt(at, queue)
  if (key < HIT_PRIORITY) accessActivated(bank, at)
  else if (key === load<i32>(list, HIT_KEY)) accessHit(bank, list, queue)
  else {
    const slot = load<usize>(list, MISS)
    if (load<i32>(at, OPEN_ROW) < 0) activate(slot, bank, list, queue)
    else precharge(slot, bank)
    return false
  }
  return true
}

function issue(command: i32, place: u64): void {
  constrain(command, extractBank(place), cycle)
  inline.always(log(command, place))
}

function classify(slot: usize, bank: i32, counter: usize): void {
  addToBank(bank, counter, 1 - load<u8>(slot, CLASSIFIED))
  store<u8>(slot, 1, CLASSIFIED)
}

function activate(slot: usize, bank: i32, list: usize, write: i32): void {
  const at = bankAt(bank)
  const rank = rankAt(bank)
  inline.always(classify(slot, bank, ROW_MISSES))
  inline.always(issue(ACT, load<u64>(slot, PLACE)))
  inline.always(dequeue(slot, list, write))
  inline.always(activateRank(rank))
  add(ACTIVATES, 1)
  activatedCount++
  store<i32>(rank, load<i32>(rank, OPEN_BANKS) + 1, OPEN_BANKS)
  store<i32>(rank, load<i32>(rank, ACTIVATED_BANKS) + 1, ACTIVATED_BANKS)
  store<i64>(<usize>(bank << 3), now(), OPENED_AT)
  store<i32>(at, load<i32>(slot, ROW), OPEN_ROW)
  store<usize>(at, slot, ACTIVATED)
  store<i32>(list, buildKey(slot, 0, bank), ACTIVATED_KEY)
  rescan(bank)
}

function precharge(slot: usize, bank: i32): void {
  inline.always(classify(slot, bank, ROW_CONFLICTS))
  inline.always(issue(PRE, load<u64>(slot, PLACE)))
  close(bank, now())
}

function close(bank: i32, time: i64): void {
  const rank = rankAt(bank)
  add(PRECHARGES, 1)
  keepActive(rank, time)
  store<i32>(rank, load<i32>(rank, OPEN_BANKS) - 1, OPEN_BANKS)
  store<i32>(bankAt(bank), NONE, OPEN_ROW)
  inline.always(rescan(bank))
}

function accessActivated(bank: i32, at: usize): void {
  const slot = load<usize>(at, ACTIVATED)
  const write = <i32>load<u8>(slot, IS_WRITE)
  const rank = rankAt(bank)
  activatedCount--
  store<i32>(rank, load<i32>(rank, ACTIVATED_BANKS) - 1, ACTIVATED_BANKS)
  store<usize>(at, 0, ACTIVATED)
  store<i32>(listAt(at, write), NONE, ACTIVATED_KEY)
  if (setting(CLOSED_PAGE)) {
    const recovered = now() + directedSetting(AUTO_PRECHARGE, write)
    close(bank, max(recovered, load<i64>(<usize>(bank << 3), OPENED_AT) + setting(ROW_ACTIVE)))
  } else {
    inline.always(publish(bank, 0))
    inline.always(publish(bank, 1))
  }
  inline.always(access(slot, select<i32>(RDA, RD, setting(CLOSED_PAGE)), write))
}

function accessHit(bank: i32, list: usize, write: i32): void {
  const slot = load<usize>(list, HIT)
  inline.always(classify(slot, bank, ROW_HITS))
  store<usize>(list, inline.always(nextHit(load<usize>(slot, NEXT), load<i32>(slot, ROW))), HIT)
  inline.always(dequeue(slot, list, write))
  inline.always(publish(bank, write))
  inline.always(access(slot, RD, write))
}

function access(slot: usize, read: i32, write: i32): void {
  const place = load<u64>(slot, PLACE)
  inline.always(issue(read + write, place))
  inline.always(countAccesses(1, write, extractBank(place), now() - load<i64>(slot, ACCEPTED_AT)))
  release(slot)
}

/** Counts reads or writes, the last of them in this cycle, that waited `waited` cycles in all. */
export function countAccesses(count: i32, write: i32, lastBank: i32, waited: i64): void {
  const latency = <i64>setting(READ_LATENCY)
  add(BURSTS + write * WRITE_COUNTER, count)
  add(READ_LATENCY_SUM, select<i64>(0, waited + latency * count, write))
  dataEnd = select<i64>(dataEnd, now() + latency, write)
  lastColumnAt = now()
  lastColumnBank = lastBank
  lastColumnWrite = write
  inline.always(finishRequests(count))
}

/** Closes the rank's banks if any is open, or else refreshes it. Returns whether it refreshed. */
export function issueRefresh(first: i32): bool {
  const rank = rankAt(first)
  if (load<i32>(rank, OPEN_BANKS) > 0) {
    issue(PREA, <u64>(first << PLACE_BANK_SHIFT))
    for (let bank = first; bank < first + (1 << setting(RANK_BITS)); bank++) {
      if (load<i32>(bankAt(bank), OPEN_ROW) >= 0) close(bank, now())
    }
    return false
  }
  issue(REF, <u64>(first << PLACE_BANK_SHIFT))
  add(REFRESHES, 1)
  activateRank(rank)
  keepActive(rank, now() + setting(REFRESH_ACTIVE))
  return true
}
