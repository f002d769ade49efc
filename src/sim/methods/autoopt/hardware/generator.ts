/**
 * The loops of an address program: the paper's seven directions, and one that we add for the groups
 * of a grouped convolution.
 */
export const DIRECTIONS = [
  'outputRow',
  'outputColumn',
  'group',
  'poolRow',
  'poolColumn',
  'channel',
  'kernelRow',
  'kernelColumn',
] as const
export type Direction = (typeof DIRECTIONS)[number]

export interface Level {
  readonly direction: Direction
  readonly count: number
  readonly increment: number
}

/**
 * A loop nest that generates addresses: `start` plus each level's index times its increment. The
 * outermost level comes first.
 */
export interface Program {
  readonly start: number
  readonly levels: readonly Level[]
}

/**
 * The paper's data access controller (DAC). It runs a program with a counter and an address
 * register for each level, and needs no multiplier.
 */
export class AddressGenerator {
  done = false
  private readonly counters: number[]
  private readonly registers: number[]

  constructor(private readonly program: Program) {
    this.counters = program.levels.map(() => 0)
    this.registers = program.levels.map(() => program.start)
  }

  get address(): number {
    return this.registers.at(-1)!
  }

  /** The current index along a direction, or 0 if the program has no such level. */
  index(direction: Direction): number {
    return (
      this.counters[this.program.levels.findIndex((level) => level.direction === direction)] ?? 0
    )
  }

  /**
   * Moves to the next address. The innermost unfinished level adds its increment to its register,
   * and copies the result to all the levels inside it.
   */
  advance(): void {
    const { counters, registers } = this
    const { levels } = this.program
    let depth = levels.length - 1
    for (; depth >= 0 && counters[depth]! + 1 === levels[depth]!.count; depth--) counters[depth] = 0
    if (depth < 0) this.done = true
    else {
      counters[depth]!++
      registers.fill(registers[depth]! + levels[depth]!.increment, depth)
    }
  }
}
