import { ceilDiv } from '../base/math'
import type { Accelerator } from '../chip/accelerator'
import { fillCycles } from '../chip/array'
import { type RingLoad, Timeline } from '../chip/timeline'
import { windowReach } from '../workload/network'
import { boxVolume } from './boxes'
import { stepWork, countSumTerms } from './compute'
import { isProduct, type Nest } from './nest'
import type { Operand, PerLoop, Plan } from './plan'
import { tileBytes } from './room'
import { type Event, schedule } from './schedule'
import { countSplitUnits } from './split'
import { type Step, type Transfer, walk } from './walker'

/** Is told of each interval of a layer's timeline, with the event that it belongs to. */
export type EventRecorder = (
  what: 'transfer' | 'fill' | 'compute',
  start: number,
  end: number,
  event: Event,
) => void

/** Lays the events of one plan on a timeline. */
export class PlanTimeline {
  private readonly timeline: Timeline
  private current: Event | undefined
  private lastBlock: PerLoop | undefined
  /** The bytes of each ring beside its largest tile. */
  private readonly spareBytes: Record<Operand, number>

  /** `cycle` is a cycle of the array in the unit of all times. */
  constructor(
    private readonly nest: Nest,
    private readonly plan: Plan,
    private readonly accelerator: Accelerator,
    private readonly cycle: number,
    record?: EventRecorder,
  ) {
    this.timeline = new Timeline(
      nest.weighted ? fillCycles(accelerator.array) * cycle : 0,
      record && ((what, start, end) => record(what, start, end, this.current!)),
    )
    const { input, weight } = tileBytes(nest, plan.tile, plan.dataflow)
    this.spareBytes = {
      input: plan.buffers.input.roomBytes - input,
      weight: plan.buffers.weight.roomBytes - weight,
    }
  }

  get end(): number {
    return this.timeline.end
  }

  compute(event: Event): void {
    const { nest, plan, accelerator } = this
    this.current = event
    this.lastBlock = event.step.block
    this.timeline.compute(
      stepWork(nest, event.step.block, plan.dataflow, accelerator).cycles * this.cycle,
    )
  }

  transfer(event: Extract<Event, { kind: 'transfer' }>, duration: number): void {
    const { data, box } = event.transfer
    this.current = event
    if ((data === 'input' || data === 'weight') && this.plan.buffers[data].buffering === 'ring') {
      const bytes = (boxVolume(box) * this.nest.bits[data]) / 8
      this.timeline.fillRing(duration, this.ringLoad(data, bytes, event.step.block))
    } else this.timeline.transfer(duration, event.window)
  }

  private ringLoad(operand: Operand, bytes: number, block: PerLoop): RingLoad {
    const { lifetime, window, firstPass } = this.findUse(operand, block)
    return {
      spare: this.lastBlock && bytes > 0 ? Math.min(1, this.spareBytes[operand] / bytes) : 1,
      freeing: 1 - this.findUse(operand, this.lastBlock ?? block).lifetime,
      window,
      firstPass,
      rest: lifetime,
      reading: this.isOneBank(operand) ? this.shareRead(operand, block) : undefined,
    }
  }

  /**
   * A step takes its groups in turn, in each the folds of the filters, and in each of those the
   * passes over pixels (or, weight-stationary, over terms). A fold's first pass needs its weights,
   * and its last frees them. A group's first fold needs its inputs and its last frees them, by whole
   * rows; the tokens of a product are one row. `lifetime` is the share of the step in between.
   */
  private findUse(
    operand: Operand,
    block: PerLoop,
  ): Record<'lifetime' | 'window' | 'firstPass', number> {
    const { nest, accelerator } = this
    const { groups, images } = block
    const byPixel = this.plan.dataflow === 'output-stationary'
    const folds = ceilDiv(block.filters, accelerator.array.columns)
    const passes = ceilDiv(
      byPixel ? images * block.rows * block.columns : countSumTerms(nest, block),
      accelerator.array.rows,
    )
    const firstPass = 1 / (groups * folds * passes)
    if (operand === 'weight')
      return {
        lifetime: (1 - 1 / passes) / (folds * groups),
        window: 1 / (folds * groups),
        firstPass,
      }
    const { window } = nest.rows
    const rows = byPixel && !isProduct(nest) ? block.rows : undefined
    const outputShare = byPixel ? (rows ? 1 / (images * rows) : 1) : 0
    const inputShare = rows
      ? windowReach(window) / ((rows - 1) * window.stride + windowReach(window)) / images
      : outputShare
    return {
      lifetime: (1 - (1 - Math.max(0, outputShare - 1 / passes)) / folds) / groups,
      window: Math.max(inputShare, 1 / passes) / groups,
      firstPass,
    }
  }

  private isOneBank(operand: Operand): boolean {
    return this.plan.buffers[operand].roomBytes <= countSplitUnits(this.accelerator, 'bank').bytes
  }

  private shareRead(operand: Operand, block: PerLoop): number {
    const { rows, columns } = this.accelerator.array
    const work = stepWork(this.nest, block, this.plan.dataflow, this.accelerator)
    const words = operand === 'input' ? work.inputReads / rows : work.weightReads / columns
    return work.cycles > 0 ? words / work.cycles : 0
  }
}

/** A layer's cycles where the time of a transfer is known without the DRAM engine. */
export function cyclesWith(
  nest: Nest,
  plan: Plan,
  accelerator: Accelerator,
  cyclesOf: (transfer: Transfer) => number,
  steps: Iterable<Step> = walk(nest, plan),
): number {
  const timeline = new PlanTimeline(nest, plan, accelerator, 1)
  for (const event of schedule(steps, plan.buffers)) {
    if (event.kind === 'compute') timeline.compute(event)
    else timeline.transfer(event, cyclesOf(event.transfer))
  }
  return timeline.end
}

/** With ideal external memory: a word as wide as the array comes in each cycle, and stores have their own channel. */
export function idealCycles(nest: Nest, plan: Plan, accelerator: Accelerator): number {
  return cyclesWith(nest, plan, accelerator, ({ direction, box }) =>
    direction === 'read' ? boxVolume(box) / accelerator.array.rows : 0,
  )
}
