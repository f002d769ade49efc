import type { z } from 'zod'
import { about } from '../base/form'
import { ceilPowerOfTwo, gcd } from '../base/math'
import { fields, flag, positiveNumber, wholeNumber } from '../base/schema'

const width = wholeNumber(1, 16)

/** `docs/traces.md` gives the sources of the defaults. */
export const CPU_SETTINGS = fields({
  closedLoop: about(
    flag().default(true),
    'Closed loop',
    "Without it, a trace's requests enter back to back.",
  ),
  clockMHz: about(positiveNumber(1e5).default(3200), 'Core clock', 'Of every core.', 'MHz'),
  robEntries: about(
    wholeNumber(1, 1024).default(32),
    'Reorder buffer',
    'Instructions in flight.',
    'entries',
  ),
  fetchWidth: about(width.default(4), 'Fetch width', 'Instructions in a cycle.'),
  retireWidth: about(width.default(2), 'Retire width', 'Instructions in a cycle.'),
  pipelineDepth: about(
    wholeNumber(1, 1000).default(10),
    'Pipeline depth',
    'From fetch until an instruction is done.',
    'cycles',
  ),
})

export type CpuSettings = z.infer<typeof CPU_SETTINGS>

/** The completion time of a read whose data has not been scheduled. */
const UNKNOWN = Infinity
const LONG_AGO = -1

/**
 * USIMM's core. In each cycle it retires finished instructions in order, and then fetches into its
 * reorder buffer. That is computed for each instruction instead of for each cycle: an instruction is
 * fetched once the one a width before it was, and the one a buffer before it has retired.
 */
export class Core {
  /** The instructions that touch no memory before the next one that does. */
  plainAhead = 0
  // Cycles of the latest instructions, in rings.
  private readonly fetched: Float64Array
  private readonly completed: Float64Array
  private readonly retired: Float64Array
  private readonly mask: number
  /** The next to fetch, and to retire, as positions in the rings. */
  private tail = 0
  private head = 0
  private inFlight = 0
  private notBefore = 0
  /** The instructions after which a core that only computes repeats itself. */
  private readonly period: number

  constructor(private readonly cpu: CpuSettings) {
    const { robEntries, fetchWidth, retireWidth } = cpu
    const size = ceilPowerOfTwo(robEntries + Math.max(fetchWidth, retireWidth))
    this.mask = size - 1
    this.fetched = new Float64Array(size).fill(LONG_AGO)
    this.completed = new Float64Array(size)
    this.retired = new Float64Array(size).fill(LONG_AGO)
    this.period = [fetchWidth, retireWidth].reduce((a, b) => (a * b) / gcd(a, b), robEntries)
  }

  /** Runs up to the next access, and returns the cycle for its fetch; Infinity if it waits for data. */
  advance(): number {
    let before: number[] | undefined
    while (this.plainAhead > 0) {
      const chunk = Math.min(this.plainAhead, this.period)
      for (let count = 0; count < chunk; count++) {
        const cycle = this.nextFetch()
        if (cycle === UNKNOWN) return UNKNOWN
        this.push(cycle, cycle + this.cpu.pipelineDepth)
        this.plainAhead--
      }
      if (this.plainAhead < 2 * this.period) continue
      const now = this.state()
      if (before) this.skipIfSteady(before, now)
      before = now
    }
    return this.nextFetch()
  }

  /** Fetches an access. Returns the handle by which a read is given its data. */
  access(cycle: number, write: boolean): number {
    const handle = this.tail
    this.push(cycle, write ? cycle + this.cpu.pipelineDepth : UNKNOWN)
    return handle
  }

  deliver(handle: number, cycle: number): void {
    this.completed[handle] = cycle + this.cpu.pipelineDepth
  }

  /** Fetches nothing more before this cycle. */
  stall(until: number): void {
    this.notBefore = Math.max(this.notBefore, until)
  }

  /** The cycle of the last retirement. Every read must have its data. */
  finish(): number {
    while (this.inFlight > 0) this.retire()
    return this.retired[(this.head - 1) & this.mask]!
  }

  private nextFetch(): number {
    const { fetched, tail, mask, cpu } = this
    if (this.inFlight === cpu.robEntries) {
      if (this.completed[this.head] === UNKNOWN) return UNKNOWN
      this.stall(this.retire())
    }
    const inOrder = Math.max(
      fetched[(tail - 1) & mask]!,
      fetched[(tail - cpu.fetchWidth) & mask]! + 1,
    )
    return Math.max(inOrder, this.notBefore)
  }

  private push(fetched: number, completed: number): void {
    this.fetched[this.tail] = fetched
    this.completed[this.tail] = completed
    this.tail = (this.tail + 1) & this.mask
    this.inFlight++
  }

  private retire(): number {
    const { retired, head, mask } = this
    const inOrder = Math.max(
      retired[(head - 1) & mask]!,
      retired[(head - this.cpu.retireWidth) & mask]! + 1,
    )
    retired[head] = Math.max(inOrder, this.completed[head]! + 1)
    this.head = (head + 1) & mask
    this.inFlight--
    return retired[head]
  }

  /** Every time that a later one can depend on. */
  private state(): number[] {
    const { robEntries, fetchWidth, retireWidth } = this.cpu
    const times = [this.notBefore]
    for (let back = 1; back <= fetchWidth; back++)
      times.push(this.fetched[(this.tail - back) & this.mask]!)
    for (let back = 1; back <= retireWidth; back++)
      times.push(this.retired[(this.head - back) & this.mask]!)
    for (let back = 1; back <= robEntries; back++)
      times.push(this.completed[(this.tail - back) & this.mask]!)
    return times
  }

  /** If a period only moved every time by the same amount, so will all that follow. */
  private skipIfSteady(before: readonly number[], now: readonly number[]): void {
    const step = now[0]! - before[0]!
    if (!now.every((time, index) => time - before[index]! === step)) return
    const periods = Math.floor(this.plainAhead / this.period)
    this.plainAhead -= periods * this.period
    this.notBefore += periods * step
    for (const ring of [this.fetched, this.completed, this.retired]) {
      for (let index = 0; index <= this.mask; index++) ring[index]! += periods * step
    }
  }
}
