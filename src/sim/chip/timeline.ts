/** The steps between which a transfer must run, from 0. If they are one step, it runs during that. */
export interface TransferWindow {
  /** It may start once this step's compute has ended; at once if negative. */
  readonly after: number
  /** This step's compute waits for it. */
  readonly before: number
}

/** How a load into a ring overlaps the step before and its own. All are fractions. */
export interface RingLoad {
  /** Of the load, what fits beside the old tile. */
  readonly spare: number
  /** Of the step before, the last part, in which the old tile's slots come free. */
  readonly freeing: number
  /** Of the load, what the array's first pass needs. */
  readonly window: number
  /** Of its own step, that first pass. */
  readonly firstPass: number
  /** Of its own step, what is left once its last word has been used for the first time. */
  readonly rest: number
  /** Only for a ring of one bank, whose single port cannot fill it meanwhile: of its own step, the part in which it is read. */
  readonly reading?: number | undefined
}

/** Is told of each interval as it is laid down. */
export type Recorder = (what: 'transfer' | 'fill' | 'compute', start: number, end: number) => void

/** No transfer waits for a step, or holds one up, further than this from the current one. */
const HISTORY = 4

/**
 * Overlaps transfers with compute. The DRAM serves one transfer at a time and the array one step
 * at a time, both in the order given. All times are in one unit, of the caller's choice.
 */
export class Timeline {
  private readonly computeEnds = new Float64Array(HISTORY)
  private readonly dataReady = new Float64Array(HISTORY)
  /** The loads into rings for the next step. */
  private ringLoads: { ring: RingLoad; start: number; end: number; duration: number }[] = []
  private steps = 0
  private dramFree = 0
  private arrayFree = 0
  private lastStart = 0

  /** `fill` is the time to start the array from idle. */
  constructor(
    private readonly fill: number,
    private readonly record?: Recorder,
  ) {}

  get end(): number {
    return Math.max(this.dramFree, this.arrayFree)
  }

  transfer(duration: number, { after, before }: TransferWindow): void {
    if (after === before) return this.stream(duration, after)
    const released = after < 0 ? 0 : this.computeEnds[after % HISTORY]!
    this.occupyDram(released, duration)
    this.dataReady[before % HISTORY] = this.dramFree
  }

  /** A load for the next step. What the ring has no room for waits for the last step to free it. */
  fillRing(duration: number, ring: RingLoad): void {
    const { spare, freeing } = ring
    const freed = this.arrayFree - freeing * (this.arrayFree - this.lastStart)
    const start = Math.max(this.dramFree, spare > 0 ? this.lastStart : freed)
    const end = Math.max(start + duration, spare < 1 ? freed + (1 - spare) * duration : 0)
    this.record?.('transfer', start, end)
    this.dramFree = end
    this.ringLoads.push({ ring, start, end, duration })
  }

  /** Runs the next step. Every transfer that it waits for must have been given. */
  compute(duration: number): void {
    const slot = this.steps % HISTORY
    const ready = Math.max(this.dataReady[slot]!, this.ringsReady(duration))
    const fill = this.steps === 0 || ready > this.arrayFree ? this.fill : 0
    const start = Math.max(this.arrayFree, ready) + fill
    this.record?.('fill', start - fill, start)
    this.record?.('compute', start, start + duration)
    let blocked = this.arrayFree
    this.lastStart = start
    this.arrayFree = start + duration
    for (const load of this.ringLoads) {
      const { rest, reading } = load.ring
      if (reading !== undefined) blocked += load.duration
      this.arrayFree = Math.max(
        this.arrayFree,
        this.timeLastWord(rest) + rest * duration,
        blocked + (reading ?? 0) * duration,
      )
    }
    if (this.ringLoads.length > 0) this.ringLoads = []
    this.computeEnds[slot] = this.arrayFree
    this.steps++
  }

  /** Of the rings that fill for one step, one whose last word is needed sooner gets it sooner. */
  private timeLastWord(rest: number): number {
    let end = this.ringLoads.at(-1)!.end
    for (const { ring, duration } of this.ringLoads)
      if (ring.rest < rest) end -= (1 - ring.window) * duration
    return end
  }

  /** Rings that fill for one step take turns, so the first pass waits for their windows alone. */
  private ringsReady(duration: number): number {
    const [first] = this.ringLoads
    if (!first) return 0
    let ready = this.ringLoads.at(-1)!.end - first.ring.firstPass * duration
    for (const load of this.ringLoads) ready -= (1 - load.ring.window) * load.duration
    return Math.max(ready, first.start)
  }

  /** The last step and its transfer wait for each other, as no buffer lies between them. */
  private stream(duration: number, step: number): void {
    this.occupyDram(this.lastStart, duration)
    this.computeEnds[step % HISTORY] = this.arrayFree = Math.max(this.arrayFree, this.dramFree)
  }

  private occupyDram(earliest: number, duration: number): void {
    const start = Math.max(this.dramFree, earliest)
    this.dramFree = start + duration
    this.record?.('transfer', start, this.dramFree)
  }
}
