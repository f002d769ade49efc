import type { Accelerator } from '../../chip/accelerator'
import type { MappedDram } from '../../dram/mapped-dram'
import { type DramStats, subtractStats } from '../../dram/stats'
import type { Placement } from '../../layout/layout'
import { RunCollector } from '../../layout/requests'
import type { PlannedLayer } from '../../plan/planning/plan-network'
import { type Event, schedule } from '../../plan/schedule'
import { type EventRecorder, PlanTimeline } from '../../plan/timing'
import { walk } from '../../plan/walker'

export interface LayerTiming {
  readonly dram: DramStats
  readonly groupChanges: number | null
  readonly latencyNs: number
}

/**
 * Sends each layer's transfers through the DRAM engine, and lays their times on the timeline. The
 * engine drains between layers, as a layer reads what the one before wrote.
 */
export class LayerRunner {
  private readonly runs = new RunCollector()
  private totals: DramStats | undefined

  constructor(
    private readonly dram: MappedDram,
    private readonly placement: Placement,
    private readonly accelerator: Accelerator,
  ) {}

  run(
    index: number,
    { nest, plan }: PlannedLayer,
    onStep: () => void,
    record?: EventRecorder,
  ): LayerTiming {
    const { runs, accelerator } = this
    const { engine, system } = this.dram
    const timeline = new PlanTimeline(nest, plan, accelerator, 1000 / accelerator.clockMHz, record)
    // The engine serves a request some time after it is queued, so events wait here until their
    // transfers are timed.
    const waiting: Event[] = []
    let lastMark = this.totals?.cycles ?? 0
    const settle = (marks: number[]): void => {
      for (let event = waiting[0]; event; event = waiting[0]) {
        if (event.kind === 'compute') timeline.compute(event)
        else {
          const mark = marks.shift()
          if (mark === undefined) return
          timeline.transfer(event, Math.max(0, mark - lastMark) * system.device.tCkNs)
          lastMark = Math.max(mark, lastMark)
        }
        waiting.shift()
      }
    }

    for (const event of schedule(walk(nest, plan), plan.buffers)) {
      if (event.kind === 'compute') onStep()
      else {
        settle(engine.takeMarks())
        runs.begin(event.transfer.direction === 'write')
        this.placement.locate(index, event.transfer, runs)
        runs.finish()
        this.dram.serve(runs)
        engine.mark()
      }
      waiting.push(event)
    }
    const totals = engine.drain()
    // The last transfer lasts until the last data is through.
    const marks = engine.takeMarks()
    settle(marks.length > 0 ? marks.with(-1, totals.cycles) : marks)
    const dram = subtractStats(this.totals, totals)
    this.totals = totals
    return { dram, groupChanges: this.dram.takeGroupChanges(), latencyNs: timeline.end }
  }
}
