// The kernel's data, at fixed addresses. One instance is one channel.

export const ACT = 0
export const PRE = 1
export const PREA = 2
export const RD = 3
export const WR = 4
export const REF = 5
export const RDA = 6

export const BANK_BITS = 11
export const MAX_BANKS = 1 << BANK_BITS
const MAX_RANKS = 64
export const MAX_QUEUE = 1024
/** As an unsigned key or time, it loses to any other. */
export const NONE = -1

// Banks lie four to a block, each field as one vector. A queue's field is 16 bytes on for writes.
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

// A request's slot. Its place is row << 32 | bank << 16 | column.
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

export function bankOf(place: u64): i32 {
  return (<i32>place) >>> 16
}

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

/** The host's settings, one i32 each, in the order of `settingsOf` in kernel-tables.ts. */
export const SETTINGS = memory.data(128, 64)
export const RANK_COUNT = SETTINGS
export const RANK_BITS = SETTINGS + 4
export const GROUP_BITS = SETTINGS + 8
export const SCHEDULER = SETTINGS + 12
export const CLOSED_PAGE = SETTINGS + 16
export const TWO_BUSES = SETTINGS + 20
export const LOGGING = SETTINGS + 24
export const QUEUE_SIZES = SETTINGS + 28
export const WRITES_HIGH = SETTINGS + 36
export const WRITES_LOW = SETTINGS + 40
/** 0 without refresh. */
export const REFRESH_INTERVAL = SETTINGS + 44
export const FOUR_ACT_WINDOW = SETTINGS + 48
export const READ_LATENCY = SETTINGS + 52
export const REFRESH_ACTIVE = SETTINGS + 56
export const ROW_ACTIVE = SETTINGS + 60
export const AUTO_PRECHARGE = SETTINGS + 64

export const FR_FCFS = 0
export const FCFS = 2

export function setting(address: usize): i32 {
  return load<i32>(address)
}
