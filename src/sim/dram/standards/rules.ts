import {
  ACT,
  type Command,
  COMMAND_NAMES,
  COMMANDS,
  PRE,
  PREA,
  RD,
  RDA,
  REF,
  WR,
  WRA,
} from './commands'
import type { Device } from './device'
import { type Standard, STANDARDS } from './standards'

/** The banks that a rule applies to, seen from the earlier command. A pseudo-channel counts as a rank. */
export type Scope = 'bank' | 'bankgroup' | 'rank' | 'other-ranks' | 'channel'

/** No `later` command may follow an `earlier` one, within the scope, in fewer than `cycles`. */
export interface Rule {
  readonly scope: Scope
  readonly earlier: Command
  readonly later: Command
  readonly cycles: number
  /** Count from the nth last `earlier` command instead of the last. */
  readonly window: number
}

type Row = [scope: Scope, earlier: Command[], later: Command[], cycles: number, window?: number]

const READS: Command[] = [RD, RDA]
const WRITES: Command[] = [WR, WRA]
const ROW_COMMANDS: Command[] = [ACT, PRE, PREA, REF]

function buildTimingTable({ timingCycles: t, organisation }: Device, standard: Standard): Row[] {
  const writeEnd = t.CWL + t.BL
  const settled = t.CWL + (standard.writeSettling ?? 0)
  const withinRank: Row[] = [
    ['bank', [ACT], READS, t.RCD],
    ['bank', [ACT], WRITES, t.RCD_WR],
    ['bank', [ACT], [PRE], t.RAS],
    ['bank', [ACT], [ACT], t.RC],
    ['bank', [PRE], [ACT], t.RP],
    ['bank', [RD], [PRE], t.RTP],
    ['bank', [WR], [PRE], writeEnd + t.WR],
    ['bank', [RDA], [ACT], t.RTP + t.RP],
    ['bank', [WRA], [ACT], writeEnd + t.WR + t.RP],

    ['bankgroup', READS, READS, t.CCD_L],
    ['bankgroup', WRITES, WRITES, t.CCD_L_WR],
    ['bankgroup', WRITES, READS, settled + t.BL_max + t.WTR_L],
    ['bankgroup', [ACT], [ACT], t.RRD_L],

    ['rank', READS, READS, Math.max(t.BL, t.CCD_S)],
    ['rank', WRITES, WRITES, Math.max(t.BL, t.CCD_S_WR)],
    ['rank', READS, WRITES, t.CL + t.BL + standard.turnaround(t) - t.CWL],
    ['rank', WRITES, READS, settled + t.BL + t.WTR_S],
    ['rank', [ACT], [ACT], t.RRD_S],
    ['rank', [ACT], [ACT], t.FAW, 4],
    ['rank', [PRE, PREA], [PRE, PREA], t.PPD],

    ['rank', [ACT], [PREA], t.RAS],
    ['rank', [RD], [PREA], t.RTP],
    ['rank', [WR], [PREA], writeEnd + t.WR],
    ['rank', [PREA], [ACT, REF], t.RPab],
    ['rank', [PRE], [REF], t.RP],
    ['rank', [ACT], [REF], t.RC],
    ['rank', [RDA], [REF], t.RTP + t.RP],
    ['rank', [WRA], [REF], writeEnd + t.WR + t.RP],
    ['rank', [REF], [ACT, PREA, REF], t.RFC],
  ]
  // Ranks share a data bus, on which their bursts keep tRTRS apart. Pseudo-channels do not.
  const betweenRanks: Row[] = [
    ['other-ranks', READS, READS, t.BL + t.RTRS],
    ['other-ranks', WRITES, WRITES, t.BL + t.RTRS],
    ['other-ranks', READS, WRITES, t.CL + t.BL + t.RTRS - t.CWL],
    ['other-ranks', WRITES, READS, t.CWL + t.BL + t.RTRS - t.CL],
  ]
  return organisation.pseudoChannels > 1 ? withinRank : [...withinRank, ...betweenRanks]
}

function listTwoCycleCommands(standard: Standard): Command[] {
  return COMMANDS.filter((command) => standard.twoCycles?.includes(COMMAND_NAMES[command]))
}

/** Makes a rule of each pair of commands in each row, counted between their first cycles. */
function expandRows(rows: readonly Row[], standard: Standard): Rule[] {
  const long = listTwoCycleCommands(standard)
  const lag = (command: Command): number =>
    Number(standard.timedFromSecond === true && long.includes(command))
  return rows.flatMap(([scope, earliers, laters, cycles, window = 1]) =>
    earliers.flatMap((earlier) =>
      laters.map((later) => ({
        scope,
        earlier,
        later,
        cycles: cycles + lag(earlier) - lag(later),
        window,
      })),
    ),
  )
}

/** A device's rules, counted between the first cycles of two commands. */
export function buildTimingRules(device: Device): Rule[] {
  const standard = STANDARDS[device.standard]
  const timing = expandRows(buildTimingTable(device, standard), standard)
  const commandBus = listTwoCycleCommands(standard).flatMap((earlier) =>
    (standard.twoBuses ? ROW_COMMANDS : COMMANDS).map((later): Rule => ({
      scope: 'channel',
      earlier,
      later,
      cycles: 2,
      window: 1,
    })),
  )
  return [...timing, ...commandBus]
}

/**
 * Further rules for a page policy that closes some rows with RDA or WRA and leaves others open. A RDA
 * must not close a bank that still recovers from a write, and a PREA waits for banks that are about to
 * close. Neither can happen under `open` or `closed`, so the kernel does without these rules.
 */
export function buildAutoPrechargeRules(device: Device): Rule[] {
  const t = device.timingCycles
  const writeRecovery = t.CWL + t.BL + t.WR
  const rows: Row[] = [
    ['bank', [WR], [RDA], writeRecovery - t.RTP],
    ['rank', [RDA], [PREA], t.RTP],
    ['rank', [WRA], [PREA], writeRecovery],
  ]
  return expandRows(rows, STANDARDS[device.standard])
}
