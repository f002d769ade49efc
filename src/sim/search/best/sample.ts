import { ceilDiv } from '../../base/math'
import { DramEngine } from '../../dram/engine'
import type { DramSystem } from '../../dram/system'
import { countAddressBits, type BitMatrix } from '../../mapping/matrix'
import { ToggleCounter } from '../../mapping/toggles'
import type { Objective } from '../../methods/best/goal'
import { BATCH_SIZE, RequestBatch } from '../../workload/trace/batch'
import { requestMetrics } from '../../run/tally'

/** Some evenly spaced stretches of a run's requests, on which a mapping is quickly tried. */
export class Sample {
  private readonly batches: RequestBatch[] = []
  /** Every `spacing`-th stretch is kept. */
  private readonly spacing: number
  private seen = 0
  private lastArrival = 0
  private now = 0

  constructor(requests: number, stretches: number) {
    this.spacing = ceilDiv(requests, stretches * BATCH_SIZE)
  }

  /** Takes one request of the run. The time between two kept stretches is cut out. */
  readonly see = (burst: number, write: boolean, arrival: number): void => {
    const at = this.seen % BATCH_SIZE
    const gap = Math.max(0, arrival - this.lastArrival)
    this.lastArrival = arrival
    if (Math.floor(this.seen++ / BATCH_SIZE) % this.spacing > 0) return
    if (at === 0) this.batches.push(new RequestBatch())
    const batch = this.batches.at(-1)!
    batch.addresses[at] = burst
    batch.writes[at] = Number(write)
    batch.arrivals[at] = this.now += gap
    batch.count++
  }

  toggles(matrix: BitMatrix): number[] {
    const counter = new ToggleCounter(countAddressBits(matrix))
    for (const { addresses, count } of this.batches)
      for (let at = 0; at < count; at++) counter.see(addresses[at]!)
    return counter.take()
  }

  /**
   * The objective's value for the sample under a mapping. A timed trace lasts until its last
   * request arrives whatever the mapping, so there the latency of reads counts as time too.
   */
  measureCost(system: DramSystem, matrix: BitMatrix, objective: Objective): number {
    const engine = new DramEngine(system, matrix)
    for (const batch of this.batches) engine.serveBatch(batch)
    const stats = engine.drain()
    const time = stats.cycles + (this.now > 0 ? stats.readLatencyCycles : 0)
    if (objective !== 'edp' && objective !== 'energy') return time
    return requestMetrics(stats, system).dramEnergyPj! * (objective === 'edp' ? time : 1)
  }
}
