import { sum } from '../../../base/math'
import { countStripeBursts, rankWidths } from '../../../mapping/banked'
import type { BitMatrix, FieldWidths } from '../../../mapping/matrix'
import type {
  Exchange,
  OnlineWindow,
  Geometry,
  MappingReport,
  Steering,
} from '../../../mapping/steering'
import { ToggleCounter } from '../../../mapping/toggles'
import { selectCandidateToggles, buildMatrix } from './estimator'
import { Migration, type Rearrangement } from './migration'
import { Policy, type PolicyOptions } from './policy'
import { buildRearrangement } from './rows'

export interface OnlineOptions extends PolicyOptions {
  readonly xor: boolean
  /** The length of an observation window, in requests. */
  readonly window: number
  /** During a rollback, one row is moved back every so many requests, even if none accesses it. */
  readonly sweep: number
  readonly exchangeCycles?: number | undefined
}

/** The width of the bus between the banks of a chip. */
const INNER_BUS_BITS = 64
/** Beyond this many windows, the report keeps every second one, then every fourth, and so on. */
const MOST_WINDOWS = 1024

/** The memory cycles to copy one chip's part of a row to another bank. An exchange takes two copies. */
export function copyCycles(chipRowBits: number): number {
  return Math.ceil(chipRowBits / INNER_BUS_BITS)
}

/**
 * DReAM's online mode. It counts the toggles of each address bit, adopts a better mapping, and
 * migrates each row when it is accessed.
 *
 * The same row migrates in every channel at once, so a migration takes the time of one channel and
 * the energy of all.
 */
export class OnlineDream implements Steering {
  target = 0
  count = 0
  exchanges: Exchange[] = []
  stallCycles = 0

  private readonly widths: FieldWidths
  private readonly channels: number
  private readonly rowBursts: number
  private readonly exchangeCycles: number
  private readonly toggles: ToggleCounter
  private readonly policy: Policy
  /** The adopted mapping and its migration, until a rollback has returned every row. */
  private moving: { rows: Rearrangement; migration: Migration } | undefined
  /** While rolling back, the rows that have yet to return. */
  private returning: Iterator<number, undefined> | undefined
  private requests = 0
  private adopted: BitMatrix | undefined
  private readonly skippedRows = new Set<number>()
  private readonly counts = { adoptions: 0, rollbacks: 0, migrations: 0, returns: 0, skips: 0 }
  private windows: OnlineWindow[] = []
  private windowsPerEntry = 1

  constructor(
    private readonly options: OnlineOptions,
    { widths, chipRowBits }: Geometry,
  ) {
    this.widths = widths
    this.channels = 2 ** widths.channel
    this.rowBursts = countStripeBursts(widths)
    this.exchangeCycles = options.exchangeCycles ?? 2 * copyCycles(chipRowBits)
    this.toggles = new ToggleCounter(sum(Object.values(widths)))
    this.policy = new Policy(options, rankWidths(widths).bank)
  }

  steer(burst: number, limit: number): void {
    const { rowBursts, moving, returning } = this
    const { window, sweep } = this.options
    const row = Math.floor(burst / rowBursts)
    const column = burst - row * rowBursts
    this.target = (moving ? moving.migration.locate(row) : row) * rowBursts + column
    this.stallCycles = 0
    if (this.exchanges.length > 0) this.exchanges = []
    if (moving) this.move(row, moving.migration)

    // Take only the requests up to the next event: a migration, which follows the row's first
    // request, or the end of the row, of the window or of the sweep interval.
    const untilSweep = returning ? sweep - (this.requests % sweep) : Infinity
    const untilEvent = Math.min(window - (this.requests % window), untilSweep)
    this.count = this.exchanges.length > 0 ? 1 : Math.min(limit, rowBursts - column, untilEvent)
    this.toggles.seeRun(burst, burst + this.count)
    this.requests += this.count

    if (moving && returning && this.requests % sweep === 0) {
      const { value } = returning.next()
      if (value !== undefined) this.move(value, moving.migration)
    }
    if (returning && moving?.migration.migrated.size === 0) this.moving = this.returning = undefined
    if (this.requests % window === 0) this.endWindow()
  }

  report(): MappingReport {
    const { window, threshold, consistency } = this.options
    return {
      adopted: this.adopted,
      online: { window, threshold, consistency, ...this.counts, windows: this.windows },
    }
  }

  private move(row: number, migration: Migration): void {
    const exchange = this.returning ? migration.undo(row) : migration.migrate(row)
    if (exchange === 'skipped') {
      if (!this.skippedRows.has(row)) this.counts.skips += this.channels
      this.skippedRows.add(row)
    } else if (exchange) {
      this.counts[this.returning ? 'returns' : 'migrations'] += this.channels
      this.exchanges.push(...new Array<Exchange>(this.channels).fill(exchange))
      // A rollback cannot skip an exchange within one bank. That goes through another bank, and
      // takes twice as long.
      this.stallCycles += this.exchangeCycles * (this.moving!.rows.sameBank(...exchange) ? 2 : 1)
    }
  }

  private endWindow(): void {
    const { widths, policy, options, counts } = this
    const event = policy.decide(
      selectCandidateToggles(this.toggles.take(), widths),
      this.moving !== undefined,
    )
    if (event === 'adopt') {
      const rows = buildRearrangement(policy.order!, rankWidths(widths).bank, options.xor)
      this.moving = { rows, migration: new Migration(rows) }
      this.adopted = buildMatrix(policy.order!, widths, options.xor)
      this.skippedRows.clear()
      counts.adoptions++
    } else if (event === 'rollback') {
      this.returning = this.moving!.migration.migrated.values()
      counts.rollbacks++
    }
    const kept = ({ requests, event }: OnlineWindow): boolean =>
      event !== undefined || (requests / options.window) % this.windowsPerEntry === 0
    const rowsAway = this.channels * (this.moving?.migration.migrated.size ?? 0)
    const entry = { requests: this.requests, gain: policy.gain, rowsAway, ...(event && { event }) }
    if (kept(entry)) this.windows.push(entry)
    if (this.requests > options.window * this.windowsPerEntry * MOST_WINDOWS) {
      this.windowsPerEntry *= 2
      this.windows = this.windows.filter(kept)
    }
  }
}
