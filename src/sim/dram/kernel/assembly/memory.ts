// The kernel's data, at fixed addresses. One instance is one channel.
import { PLACE_BANK_SHIFT, SETTINGS_END } from './constants'

export const BANK_BITS = 11
export const MAX_BANKS = 1 << BANK_BITS
const MAX_RANKS = 64
export const MAX_QUEUE = 1024
/** No key, time or row. Read as unsigned, it is greater than any other. */
export const NONE = -1

/** The bytes of a SIMD vector, which holds one field of four banks. */
export const VECTOR = 16

// The banks' state, in blocks of four banks. T_COLUMN, the keys and the lists' fields have a vector
// for reads and then one for writes. A field T_… is the earliest cycle for that command.
export const BLOCK = 384
export const BANKS = memory.data((BLOCK * MAX_BANKS) / 4, 64)
export const T_ACT = 0
export const T_PRE = 16
export const T_COLUMN = 32
export const OPEN_ROW = 64
export const ACTIVATED_KEY = 80
export const HIT_KEY = 112
export const MISS_KEY = 144
/** Always NONE: the keys of a queue that is not being served. */
export const NO_KEY = 176
export const ACTIVATED = 192
export const HIT = 208
export const MISS = 240
export const HEAD = 272
export const TAIL = 304

export function bankAt(bank: i32): usize {
  return BANKS + <usize>(bank >> 2) * BLOCK + <usize>((bank & 3) << 2)
}

/** The address from which the fields of a bank's read or write list are counted. */
export function listAt(at: usize, write: i32): usize {
  return at + <usize>(write * VECTOR)
}

// The requests, a slot each. ROW is the high half of PLACE.
export const SLOT = 32
export const SLOT_COUNT = 2 * MAX_QUEUE + MAX_BANKS
export const SLOTS = memory.data(SLOT * SLOT_COUNT, 64)
export const PLACE = 0
export const ROW = 4
export const ACCEPTED_AT = 8
export const AGE = 16
export const NEXT = 20
export const PREVIOUS = 24
export const CLASSIFIED = 28
export const IS_WRITE = 29

export function extractBank(place: u64): i32 {
  return (<i32>place) >>> PLACE_BANK_SHIFT
}

// The ranks' state.
export const RANK = 64
export const RANKS = memory.data(RANK * MAX_RANKS, 64)
export const T_PREA = 0
export const T_REF = 4
export const OPEN_BANKS = 8
export const ACTIVATED_BANKS = 12
/** When each of the last four ACTs lets another through, oldest first. */
export const ACT_WINDOW = 16
export const ACTIVE_SINCE = 32
export const ACTIVE_UNTIL = 40

/** The host's settings, an i32 each. */
export const SETTINGS = memory.data(SETTINGS_END, 64)

export function setting(offset: usize): i32 {
  return load<i32>(SETTINGS + offset)
}

/** A setting that has one value for reads and one for writes. */
export function directedSetting(offset: usize, write: i32): i32 {
  return load<i32>(SETTINGS + offset + <usize>(write << 2))
}
