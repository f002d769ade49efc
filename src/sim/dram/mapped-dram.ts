import type { RequestRuns } from '../layout/requests'
import { GroupChanges } from '../mapping/group-changes'
import type { Mapping } from '../mapping/mapping'
import { countAddressBits, type BitMatrix } from '../mapping/matrix'
import type { MappingReport, Steering } from '../mapping/steering'
import { ToggleCounter } from '../mapping/toggles'
import type { RequestBatch } from '../workload/trace/batch'
import type { CommandListener } from './standards/commands'
import { DramEngine } from './engine'
import type { RowOrder } from './row-order'
import type { BankCounts } from './stats'
import { burstBytes, type DramSystem, fieldWidths } from './system'

/** Callbacks that watch a run. */
export interface Taps {
  readonly command?: CommandListener
  /** Gets each request before the mapping. */
  readonly request?: (burst: number, write: boolean, arrival: number) => void
}

/** Measurements that a run takes only on request. */
export interface Probes {
  /** Counts the changes of each address bit, and of the bank group. */
  readonly toggles?: boolean
  readonly order?: RowOrder | undefined
}

/** A run's statistics of its mapping and its banks. */
export interface RunDetail extends MappingReport {
  readonly burstBytes: number
  readonly matrix: BitMatrix
  /** For each bit of a burst's address, lowest first, how often it changed between two requests. */
  readonly toggles: readonly number[]
  /** Banks are numbered through channels, ranks and groups. */
  readonly banks: BankCounts
  /** With several channels, how many have requests at the same time, on average. */
  readonly channelsAtOnce?: number
}

/** The DRAM behind a mapping. The engine applies a fixed mapping; one that changes is applied here. */
export class MappedDram {
  readonly engine: DramEngine
  readonly matrix: BitMatrix
  private readonly steering: Steering | undefined
  private readonly toggles: ToggleCounter | undefined
  private readonly groups: GroupChanges | undefined

  constructor(
    readonly system: DramSystem,
    mapping: Mapping,
    private readonly taps: Taps = {},
    private readonly probes: Probes = {},
  ) {
    const widths = fieldWidths(system)
    const { columns, widthBits } = system.device.organisation
    this.matrix = mapping.matrix(widths)
    this.engine = new DramEngine(system, this.matrix, taps.command)
    this.steering = mapping.steering?.({ widths, chipRowBits: columns * widthBits })
    this.toggles = probes.toggles ? new ToggleCounter(countAddressBits(this.matrix)) : undefined
    const hasGroups = system.device.organisation.bankGroups > 1
    this.groups = probes.toggles && hasGroups ? new GroupChanges(this.matrix) : undefined
  }

  serve(runs: RequestRuns): void {
    const { count, starts, ends, write } = runs
    const { engine, steering, toggles, taps } = this
    for (let run = 0; run < count; run++) {
      const start = starts[run]!
      const end = ends[run]!
      if (end > engine.capacity) throw new Error('A request lies outside the DRAM.')
      toggles?.seeRun(start, end)
      if (taps.request) for (let burst = start; burst < end; burst++) taps.request(burst, write, 0)
      if (!steering) this.serveRun(start, end, write)
      for (let burst = start; steering && burst < end; burst += steering.count) {
        steering.steer(burst, end - burst)
        this.serveRun(steering.target, steering.target + steering.count, write)
        this.exchange()
      }
    }
  }

  /** Serves a batch, whose addresses must be bursts below the engine's capacity. */
  serveBatch(batch: RequestBatch): void {
    const { count, addresses, writes, arrivals } = batch
    if (this.steering ?? this.taps.request ?? this.probes.order) {
      for (let i = 0; i < count; i++) {
        this.offer(addresses[i]!, writes[i] === 1, arrivals[i]!)
        this.exchange()
      }
      return
    }
    if (this.toggles) for (let i = 0; i < count; i++) this.toggles.see(addresses[i]!)
    if (this.groups) for (let i = 0; i < count; i++) this.groups.see(addresses[i]!)
    this.engine.serveBatch(batch)
  }

  /** Offers one request, and returns the cycle in which it entered. Call `exchange` after it. */
  offer(burst: number, write: boolean, arrival: number): number {
    const { engine, steering } = this
    this.taps.request?.(burst, write, arrival)
    this.toggles?.see(burst)
    steering?.steer(burst, 1)
    const target = steering ? steering.target : burst
    this.groups?.see(target)
    const entered = engine.offer(target, write, arrival)
    this.probes.order?.see(engine.decoder.bank, engine.decoder.row, 1)
    return entered
  }

  /** Moves any rows that the last requests call for. */
  exchange(): { cycles: number; until: number } | undefined {
    if (!this.steering?.exchanges.length) return undefined
    const { exchanges, stallCycles: cycles } = this.steering
    return { cycles, until: this.engine.exchangeRows(exchanges.length, cycles) }
  }

  /** The changes of bank group since the last call. `null` on a device without bank groups. */
  takeGroupChanges(): number | null {
    return this.groups?.take() ?? null
  }

  detail(): RunDetail {
    const { channelUse } = this.engine
    return {
      burstBytes: burstBytes(this.system),
      matrix: this.matrix,
      toggles: this.toggles?.take() ?? [],
      banks: this.engine.bankCounts(),
      ...(channelUse && { channelsAtOnce: channelUse.channelsAtOnce }),
      ...this.steering?.report(),
    }
  }

  private serveRun(start: number, end: number, write: boolean): void {
    this.groups?.seeRun(start, end)
    this.engine.serveRun(start, end, write)
  }
}
