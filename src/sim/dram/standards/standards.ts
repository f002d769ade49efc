import type { CommandName } from './commands'
import type { Timings } from './timings'

/** What sets a standard apart. The rules that all of them share are in rules.ts. */
export interface Standard {
  /** The usual width of a channel; absent where it is one chip's. */
  readonly busBits?: number
  /** The cycles that the data bus rests between a read's burst and a write's. */
  turnaround(timings: Timings): number
  /** The cycles from a write's last data to the start of tWTR. */
  readonly writeSettling?: number
  /** The commands that hold the command bus for two cycles. */
  readonly twoCycles?: readonly CommandName[]
  /** Whether the timings of such a command count from its second cycle. */
  readonly timedFromSecond?: boolean
  /** Whether row and column commands have a bus each, and can issue in one cycle. */
  readonly twoBuses?: boolean
  /** DRAMPower 4.1's constants for one data pin: driving a read, and terminating a write. */
  readonly pinMilliwatts?: { readonly read: number; readonly write: number }
}

export const STANDARD_NAMES = ['DDR3', 'DDR4', 'DDR5', 'LPDDR4', 'LPDDR5', 'HBM2'] as const

export const STANDARDS: Record<(typeof STANDARD_NAMES)[number], Standard> = {
  DDR3: { busBits: 64, turnaround: () => 2, pinMilliwatts: { read: 4.6, write: 21.2 } },
  DDR4: { busBits: 64, turnaround: () => 2, pinMilliwatts: { read: 3.7, write: 17 } },
  DDR5: {
    busBits: 32,
    turnaround: () => 4,
    twoCycles: ['ACT', 'RD', 'WR', 'RDA', 'WRA'],
    timedFromSecond: true,
  },
  LPDDR4: { turnaround: ({ DQSCK }) => DQSCK + 1, writeSettling: 1 },
  // ACT stands for ACT-1. ACT-2 is taken to find an idle cycle, and WCK to be always on.
  LPDDR5: { turnaround: () => 2 },
  HBM2: { turnaround: () => 2, twoCycles: ['ACT'], timedFromSecond: true, twoBuses: true },
}
