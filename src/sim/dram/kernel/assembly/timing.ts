// The clock, and each bank's earliest cycle for each command. Its plain twin is timing-state.ts.
import { logCommand } from './host'
import {
  ACT,
  ACT_WINDOW,
  bankAt,
  bankOf,
  BANKS,
  BLOCK,
  FOUR_ACT_WINDOW,
  LOGGING,
  RANK,
  RANK_BITS,
  RANK_COUNT,
  RANKS,
  setting,
  T_PREA,
} from './memory'

/** Times are kept in 32-bit lanes, counted from `epoch`. */
export let cycle: i32 = 0
export let epoch: i64 = 0

/**
 * For each command and each bank of a rank, what it delays: a vector each of ACT, PRE, RD and WR
 * for every four banks of its rank; then those four for other ranks; then PREA and REF for its own
 * rank and for the others.
 */
const DELAY_ENTRY = 576
export const DELAYS = memory.data(8 * 32 * DELAY_ENTRY, 64)
const OTHER_RANKS = 512
const OWN_RANK_COMMANDS = 528
const OTHER_RANK_COMMANDS = 536

export function setCycle(value: i32): void {
  cycle = value
}

/** Moves the clock on, and every bank's times with it. */
export function skipCycles(cycles: i64): void {
  epoch += cycles
}

export function now(): i64 {
  return epoch + <i64>cycle
}

export function rankAt(bank: i32): usize {
  return RANKS + <usize>(bank >> setting(RANK_BITS)) * RANK
}

export function delaysOf(command: i32, bank: i32): usize {
  return DELAYS + <usize>((command << 5) + (bank & ((1 << setting(RANK_BITS)) - 1))) * DELAY_ENTRY
}

function raise(address: usize, legal: v128): void {
  v128.store(address, i32x4.max_s(v128.load(address), legal))
}

function raisePair(address: usize, legal: v128): void {
  v128.store64_lane(address, i32x4.max_s(v128.load64_zero(address), legal), 0)
}

/** Applies the rules of a command that issued at `time`. */
export function constrain(command: i32, bank: i32, time: i32): void {
  const rankBits = setting(RANK_BITS)
  const rankBytes = <usize>(BLOCK << (rankBits - 2))
  const first = BANKS + <usize>(bank >> rankBits) * rankBytes
  const rank = rankAt(bank)
  const entry = delaysOf(command, bank)
  const at = i32x4.splat(time)
  let windowEnd = i32x4.splat(0)
  if (command === ACT) {
    const ends = i32x4.shuffle(
      v128.load(rank, ACT_WINDOW),
      i32x4.splat(time + setting(FOUR_ACT_WINDOW)),
      1,
      2,
      3,
      4,
    )
    v128.store(rank, ends, ACT_WINDOW)
    windowEnd = i32x4.shuffle(ends, ends, 0, 0, 0, 0)
  }
  for (let block = first, delays = entry; block < first + rankBytes; block += BLOCK, delays += 64) {
    inline.always(raise(block, i32x4.max_s(windowEnd, i32x4.add(at, v128.load(delays)))))
    inline.always(raise(block + 16, i32x4.add(at, v128.load(delays, 16))))
    inline.always(raise(block + 32, i32x4.add(at, v128.load(delays, 32))))
    inline.always(raise(block + 48, i32x4.add(at, v128.load(delays, 48))))
  }
  inline.always(raisePair(rank + T_PREA, i32x4.add(at, v128.load64_zero(entry, OWN_RANK_COMMANDS))))
  if (setting(RANK_COUNT) > 1) constrainOtherRanks(entry, bank >> rankBits, time)
}

function constrainOtherRanks(entry: usize, own: i32, time: i32): void {
  const rankBits = setting(RANK_BITS)
  const at = i32x4.splat(time)
  for (let rank = 0; rank < setting(RANK_COUNT); rank++) {
    if (rank === own) continue
    raisePair(
      RANKS + <usize>rank * RANK + T_PREA,
      i32x4.add(at, v128.load64_zero(entry, OTHER_RANK_COMMANDS)),
    )
    for (
      let block = bankAt(rank << rankBits);
      block < bankAt((rank + 1) << rankBits);
      block += BLOCK
    ) {
      for (let field: usize = 0; field < 4; field++) {
        inline.always(
          raise(
            block + 16 * field,
            i32x4.add(at, v128.load32_splat(entry + 4 * field, OTHER_RANKS)),
          ),
        )
      }
    }
  }
}

export function log(command: i32, place: u64): void {
  if (setting(LOGGING))
    logCommand(<f64>now(), command, bankOf(place), <i32>(place >>> 32), (<i32>place) & 0xffff)
}

/** Starts a new epoch at the current cycle, before the lanes can overflow. */
export function rebase(): void {
  const shift = i32x4.splat(cycle)
  const zero = i32x4.splat(0)
  const ranks = setting(RANK_COUNT)
  for (let block = BANKS; block < bankAt(ranks << setting(RANK_BITS)); block += BLOCK) {
    for (let field = block; field < block + 64; field += 16) {
      v128.store(field, i32x4.max_s(zero, i32x4.sub(v128.load(field), shift)))
    }
  }
  for (let rank = RANKS; rank < RANKS + <usize>ranks * RANK; rank += RANK) {
    v128.store64_lane(rank, i32x4.max_s(zero, i32x4.sub(v128.load64_zero(rank), shift)), 0)
    v128.store(rank, i32x4.max_s(zero, i32x4.sub(v128.load(rank, ACT_WINDOW), shift)), ACT_WINDOW)
  }
  epoch += <i64>cycle
  cycle = 0
}
