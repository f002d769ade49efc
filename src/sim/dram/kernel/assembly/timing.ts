// The clock, and each bank's earliest cycle for each command. Its plain twin is timing-state.ts.
import {
  ACT,
  BANK_COMMAND_COUNT,
  COMMAND_COUNT,
  DELAY_ENTRY,
  FOUR_ACT_WINDOW,
  LOGGING,
  MAX_RANK_BANKS,
  OTHER_RANK_BANKS,
  OTHER_RANK_COMMANDS,
  OWN_RANK_COMMANDS,
  PLACE_BANK_SHIFT,
  RANK_BITS,
  RANK_COUNT,
} from './constants'
import { logCommand } from './host'
import {
  ACT_WINDOW,
  bankAt,
  BANKS,
  BLOCK,
  extractBank,
  RANK,
  RANKS,
  setting,
  T_COLUMN,
  T_PRE,
  T_PREA,
  VECTOR,
} from './memory'

/** The current cycle, counted from `epoch` so that times fit 32-bit lanes. */
export let cycle: i32 = 0
export let epoch: i64 = 0

/** For each command and each bank of a rank, the cycles by which it delays later commands. */
export const DELAYS = memory.data(COMMAND_COUNT * MAX_RANK_BANKS * DELAY_ENTRY, 64)
/** The bytes of a block's earliest cycles: a vector each for ACT, PRE, RD and WR. */
export const BLOCK_TIMES = BANK_COMMAND_COUNT * VECTOR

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

export function findDelays(command: i32, bank: i32): usize {
  return (
    DELAYS +
    <usize>(command * MAX_RANK_BANKS + (bank & ((1 << setting(RANK_BITS)) - 1))) * DELAY_ENTRY
  )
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
  const entry = findDelays(command, bank)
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
  for (
    let block = first, delays = entry;
    block < first + rankBytes;
    block += BLOCK, delays += BLOCK_TIMES
  ) {
    inline.always(raise(block, i32x4.max_s(windowEnd, i32x4.add(at, v128.load(delays)))))
    inline.always(raise(block + T_PRE, i32x4.add(at, v128.load(delays, T_PRE))))
    inline.always(raise(block + T_COLUMN, i32x4.add(at, v128.load(delays, T_COLUMN))))
    inline.always(
      raise(block + T_COLUMN + VECTOR, i32x4.add(at, v128.load(delays, T_COLUMN + VECTOR))),
    )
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
      for (let field: usize = 0; field < <usize>BANK_COMMAND_COUNT; field++) {
        inline.always(
          raise(
            block + field * VECTOR,
            i32x4.add(at, v128.load32_splat(entry + 4 * field, OTHER_RANK_BANKS)),
          ),
        )
      }
    }
  }
}

export function log(command: i32, place: u64): void {
  if (setting(LOGGING))
    logCommand(
      <f64>now(),
      command,
      extractBank(place),
      <i32>(place >>> 32),
      (<i32>place) & ((1 << PLACE_BANK_SHIFT) - 1),
    )
}

/** Starts a new epoch at the current cycle, before the lanes can overflow. */
export function rebase(): void {
  const shift = i32x4.splat(cycle)
  const zero = i32x4.splat(0)
  const ranks = setting(RANK_COUNT)
  for (let block = BANKS; block < bankAt(ranks << setting(RANK_BITS)); block += BLOCK) {
    for (let field = block; field < block + BLOCK_TIMES; field += VECTOR) {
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
