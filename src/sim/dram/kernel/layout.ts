// The numbers that the kernel and its host must agree on. The host imports them from here, and the
// build writes them to generated/kernel-constants.ts for the kernel (see assembly-constants.ts).

/**
 * The policies that the kernel implements, with its code for each. A system with any other runs on
 * the stepper. A page policy's code is the value of the setting CLOSED_PAGE.
 */
export const KERNEL_POLICIES = {
  scheduler: new Map(Object.entries({ 'fr-fcfs': 0, 'first-ready': 1, fcfs: 2 })),
  pagePolicy: new Map(Object.entries({ open: 0, closed: 1 })),
  refreshPolicy: new Map(Object.entries({ 'all-bank': 0 })),
}

/** Lays fields out one after another. Takes the words of each, and returns the first word of each. */
function layOut<Name extends string>(words: Record<Name, number>): Record<Name, number> {
  const starts = { ...words }
  let next = 0
  for (const name of Object.keys(words) as Name[]) {
    starts[name] = next
    next += words[name]
  }
  return starts
}

/** A field with a word for reads, and then one for writes. */
const PER_DIRECTION = 2
/** The word for writes within such a field. */
export const FOR_WRITES = 1

/** The region SETTINGS, in 32-bit words. Times are in cycles. */
export const SETTING_WORDS = layOut({
  RANK_COUNT: 1,
  /** log2 of the banks in a rank, and in a group. */
  RANK_BITS: 1,
  GROUP_BITS: 1,
  SCHEDULER: 1,
  CLOSED_PAGE: 1,
  TWO_BUSES: 1,
  LOGGING: 1,
  QUEUE_SIZES: PER_DIRECTION,
  /** The watermarks of write mode. */
  WRITES_HIGH: 1,
  WRITES_LOW: 1,
  /** 0 without refresh. */
  REFRESH_INTERVAL: 1,
  FOUR_ACT_WINDOW: 1,
  READ_LATENCY: 1,
  /** How long a refresh counts as active. */
  REFRESH_ACTIVE: 1,
  ROW_ACTIVE: 1,
  /** From a RDA or WRA to the closing of its bank. */
  AUTO_PRECHARGE: PER_DIRECTION,
  SETTINGS_END: 0,
})

/** The region COUNTS, in 64-bit words. */
export const COUNT_WORDS = layOut({
  ACCEPTED: PER_DIRECTION,
  READ_LATENCY_SUM: 1,
  ACTIVATES: 1,
  PRECHARGES: 1,
  BURSTS: PER_DIRECTION,
  REFRESHES: 1,
  /** The active cycles of all ranks, without each rank's latest stretch. */
  EARLIER_STRETCHES: 1,
  COUNTS_END: 0,
})

/** One bank's entry in the region BANK_COUNTS, in 64-bit words. Padding makes its size a power of two. */
export const BANK_COUNT_WORDS = layOut({
  ROW_HITS: 1,
  ROW_MISSES: 1,
  ROW_CONFLICTS: 1,
  BANK_COUNT_PADDING: 1,
  BANK_COUNT_ENTRY: 0,
})

/** The banks in one SIMD vector. */
export const LANES = 4
export const MAX_RANK_BANKS = 32
/** The commands whose earliest cycle is kept for each bank: ACT, PRE, RD and WR. */
export const BANK_COMMAND_COUNT = 4

/**
 * One entry in the region DELAYS, in 32-bit words. There is an entry for each command and each bank
 * of a rank. It holds the cycles by which that command delays later ones.
 */
export const DELAY_WORDS = layOut({
  /** For every four banks of the same rank, a vector each for ACT, PRE, RD and WR. */
  OWN_RANK_BANKS: BANK_COMMAND_COUNT * MAX_RANK_BANKS,
  /** ACT, PRE, RD and WR, for any bank of another rank. */
  OTHER_RANK_BANKS: BANK_COMMAND_COUNT,
  /** PREA and REF. */
  OWN_RANK_COMMANDS: 2,
  OTHER_RANK_COMMANDS: 2,
  /** Fills the entry up to whole cache lines. */
  DELAY_PADDING: 8,
  DELAY_ENTRY: 0,
})

/** A place is a request's location in 64 bits: row << 32 | bank << PLACE_BANK_SHIFT | column. */
export const PLACE_BANK_SHIFT = 16
