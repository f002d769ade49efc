/** The steps between which a transfer must run, from 0. If they are one step, it runs during that. */
export interface TransferWindow {
  /** It may start once this step's compute has ended; at once if negative. */
  readonly after: number
  /** This step's compute waits for it. */
  readonly before: number
}

/** No transfer waits for a step, or holds one up, further than this from the current one. */
const HISTORY = 4

/**
 * Overlaps transfers with compute. The DRAM serves one transfer at a time and the array one step
 * at a time, both in the order given. All times are in one unit, of the caller's choice.
 */
export class Timeline {
  private readonly computeEnds = new Float64Array(HISTORY)
  private readonly dataReady = new Float64Array(HISTORY)
  private steps = 0
  private dramFree = 0
  private arrayFree = 0
  private lastStart = 0

  /** `fill` is the time to start the array from idle. */
  constructor(private readonly fill: number) {}

  get end(): number {
    return Math.max(this.dramFree, this.arrayFree)
  }

  transfer(duration: number, { after, before }: TransferWindow): void {
    if (after === before) return this.stream(duration, after)
    const released = after < 0 ? 0 : this.computeEnds[after % HISTORY]!
    this.dramFree = Math.max(this.dramFree, released) + duration
    this.dataReady[before % HISTORY] = this.dramFree
  }

  /** Runs the next step. Every transfer that it waits for must have been given. */
  compute(duration: number): void {
    const slot = this.steps % HISTORY
    const ready = this.dataReady[slot]!
    const idle = this.steps === 0 || ready > this.arrayFree
    this.lastStart = Math.max(this.arrayFree, ready) + (idle ? this.fill : 0)
    this.computeEnds[slot] = this.arrayFree = this.lastStart + duration
    this.steps++
  }

  /** The last step and its transfer wait for each other, as no buffer lies between them. */
  private stream(duration: number, step: number): void {
    this.dramFree = Math.max(this.dramFree, this.lastStart) + duration
    this.computeEnds[step % HISTORY] = this.arrayFree = Math.max(this.arrayFree, this.dramFree)
  }
}
