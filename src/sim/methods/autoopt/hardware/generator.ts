/** The paper's seven directions, and the groups of a grouped convolution. */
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

/** The addresses `start` + the sum of index times increment. Levels go from the outermost in. */
export interface Program {
  readonly start: number
  readonly levels: readonly Level[]
}

/** A data access controller: a counter and an address register for each level, and no multiplier. */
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

  /** The counter of a level, which is 0 for one that the program lacks. */
  index(direction: Direction): number {
    return (
      this.counters[this.program.levels.findIndex((level) => level.direction === direction)] ?? 0
    )
  }

  /** The innermost level that is not at its end adds its increment, and hands its register inwards. */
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
