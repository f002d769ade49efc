export const COMMAND_NAMES = ['ACT', 'PRE', 'PREA', 'RD', 'WR', 'REF'] as const

export const ACT = 0
export const PRE = 1
/** Precharge all banks of a rank. */
export const PREA = 2
export const RD = 3
export const WR = 4
export const REF = 5
export type Command = typeof ACT | typeof PRE | typeof PREA | typeof RD | typeof WR | typeof REF

/** Sees each command as it issues. For a command to a whole rank, `bank` is the rank's first. */
export type CommandListener = (
  cycle: number,
  command: Command,
  bank: number,
  row: number,
  column: number,
) => void
