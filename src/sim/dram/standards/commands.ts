/** The DRAM commands, by number. The kernel relies on each write's number being its read's plus 1. */
export const COMMAND_NAMES = ['ACT', 'PRE', 'PREA', 'RD', 'WR', 'REF', 'RDA', 'WRA'] as const
export type CommandName = (typeof COMMAND_NAMES)[number]

export const ACT = 0
export const PRE = 1
/** Precharge all banks of a rank. */
export const PREA = 2
export const RD = 3
export const WR = 4
export const REF = 5
/** A read or a write that closes its bank afterwards. */
export const RDA = 6
export const WRA = 7
export type Command = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7

export const COMMANDS: readonly Command[] = [ACT, PRE, PREA, RD, WR, REF, RDA, WRA]

/**
 * Sees each command as it issues. Banks are numbered through ranks and groups; for a command to a
 * whole rank, `bank` is the rank's first.
 */
export type CommandListener = (
  cycle: number,
  command: Command,
  bank: number,
  row: number,
  column: number,
) => void
