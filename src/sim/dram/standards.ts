import { ACT, type Command, PRE, PREA, RD, REF, WR } from './commands'

export const TIMING_NAMES = [
  'BL',
  'CL',
  'CWL',
  'RCD',
  'RP',
  'RAS',
  'RC',
  'RTP',
  'WR',
  'CCD_S',
  'CCD_L',
  'RRD_S',
  'RRD_L',
  'WTR_S',
  'WTR_L',
  'FAW',
  'RFC',
  'REFI',
  'RTRS',
] as const

/** JEDEC's timings in clock cycles. BL is the cycles that a burst holds the bus. */
export type Timings = Readonly<Record<(typeof TIMING_NAMES)[number], number>>

/** Where a rule binds, seen from the earlier command. */
export type Scope = 'bank' | 'bankgroup' | 'rank' | 'other-ranks'

/** No `later` command may follow an `earlier` one, within the scope, in fewer than `cycles`. */
export interface Rule {
  readonly name: string
  readonly scope: Scope
  readonly earlier: readonly Command[]
  readonly later: readonly Command[]
  readonly cycles: number
  /** Count from the nth last `earlier` command instead of the last. */
  readonly window?: number
}

export interface Standard {
  rules(timings: Timings): Rule[]
  /** DRAMPower 4.1's constants for one data pin: driving a read, and terminating a write. */
  readonly pinMilliwatts: { readonly read: number; readonly write: number }
}

function rule(
  name: string,
  scope: Scope,
  earlier: Command[],
  later: Command[],
  cycles: number,
): Rule {
  return { name, scope, earlier, later, cycles }
}

/** The bus rests this long when it turns from reading to writing. */
const TURNAROUND = 2

function ddrRules(t: Timings): Rule[] {
  const writeEnd = t.CWL + t.BL
  return [
    rule('tRCD', 'bank', [ACT], [RD, WR], t.RCD),
    rule('tRAS', 'bank', [ACT], [PRE], t.RAS),
    rule('tRC', 'bank', [ACT], [ACT], t.RC),
    rule('tRP', 'bank', [PRE], [ACT], t.RP),
    rule('tRTP', 'bank', [RD], [PRE], t.RTP),
    rule('tWR', 'bank', [WR], [PRE], writeEnd + t.WR),

    rule('tCCD_S', 'rank', [RD], [RD], Math.max(t.BL, t.CCD_S)),
    rule('tCCD_S', 'rank', [WR], [WR], Math.max(t.BL, t.CCD_S)),
    rule('tRTW', 'rank', [RD], [WR], t.CL + t.BL + TURNAROUND - t.CWL),
    rule('tWTR_S', 'rank', [WR], [RD], writeEnd + t.WTR_S),
    rule('tRRD_S', 'rank', [ACT], [ACT], t.RRD_S),
    { ...rule('tFAW', 'rank', [ACT], [ACT], t.FAW), window: 4 },

    rule('tRAS', 'rank', [ACT], [PREA], t.RAS),
    rule('tRTP', 'rank', [RD], [PREA], t.RTP),
    rule('tWR', 'rank', [WR], [PREA], writeEnd + t.WR),
    rule('tRP', 'rank', [PREA], [ACT], t.RP),
    rule('tRP', 'rank', [PRE, PREA], [REF], t.RP),
    rule('tRC', 'rank', [ACT], [REF], t.RC),
    rule('tRFC', 'rank', [REF], [ACT, PREA, REF], t.RFC),

    // Bursts of different ranks keep tRTRS apart on the bus that they share.
    rule('tRTRS', 'other-ranks', [RD], [RD], t.BL + t.RTRS),
    rule('tRTRS', 'other-ranks', [WR], [WR], t.BL + t.RTRS),
    rule('tRTRS', 'other-ranks', [RD], [WR], t.CL + t.BL + t.RTRS - t.CWL),
    rule('tRTRS', 'other-ranks', [WR], [RD], writeEnd + t.RTRS - t.CL),
  ]
}

function bankGroupRules(t: Timings): Rule[] {
  return [
    rule('tCCD_L', 'bankgroup', [RD], [RD], t.CCD_L),
    rule('tCCD_L', 'bankgroup', [WR], [WR], t.CCD_L),
    rule('tWTR_L', 'bankgroup', [WR], [RD], t.CWL + t.BL + t.WTR_L),
    rule('tRRD_L', 'bankgroup', [ACT], [ACT], t.RRD_L),
  ]
}

export const STANDARDS = {
  DDR3: { rules: ddrRules, pinMilliwatts: { read: 4.6, write: 21.2 } },
  DDR4: {
    rules: (t) => [...ddrRules(t), ...bankGroupRules(t)],
    pinMilliwatts: { read: 3.7, write: 17 },
  },
} as const satisfies Record<string, Standard>
