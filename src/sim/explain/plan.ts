import { type Accelerator, bufferBytes, sramBytes } from '../chip/accelerator'
import type { Span } from '../plan/axis'
import { bindPlans } from '../plan/bind'
import { compulsoryTraffic } from '../plan/bounds'
import { type Axis, perAxis, tileGrid } from '../plan/boxes'
import { countSteps, countTraffic } from '../plan/counter'
import { innermostLoop, slidingAxis, countTrips } from '../plan/nest'
import type { BufferUse, Loop, Plan } from '../plan/plan'
import { reuseFactors, reusePriority } from '../plan/reuse'
import { type BankUse, bankUse } from '../plan/sram-banks'
import { keptChannels, passes } from '../plan/sweeps'
import type { Network } from '../workload/network'
import { type Tensor, TENSORS } from '../workload/tensor'
import type { LayerResult } from '../run/result'

/** More tiles than this along an axis cannot be told apart in a drawing. */
const MOST_SPANS = 128

export interface AxisView {
  readonly extent: number
  readonly trips: number
  /** The first tiles, halos included. */
  readonly spans: readonly Span[]
}

export interface TensorView extends BufferUse, BankUse {
  readonly tensor: Tensor
  /** Weights have their input channels under `rows`, their taps under `columns` and their filters under `channels`. */
  readonly axes: Readonly<Record<Axis, AxisView>>
  /** The loop inside which its tile moves. `null` if it has one tile. */
  readonly movesIn: Loop | null
  /**
   * How often the tensor is read in full: for the channels that are kept, and in `passing` for any
   * others.
   */
  readonly passes: number
  readonly passing: { readonly channels: number; readonly passes: number } | null
  /** The loop in whose later trips its tiles are still on chip, if the plan names one. */
  readonly keptAcross: Loop | null
  /** The size of its buffer, or of all the SRAM if the plan splits that anew. */
  readonly bufferBytes: number
  /**
   * The elements moved. The output's include partial sums, written and read, and the input's any
   * addend.
   */
  readonly moved: number
  readonly compulsory: number
  /** The MACs that use each element. */
  readonly reuse: number | null
  readonly zeros: string | null
}

/** One layer's plan, with all that follows from it. */
export interface PlanView extends Pick<LayerResult, 'name' | 'kind' | 'plan' | 'notes'> {
  /** The images that its steps and elements are for. */
  readonly batch: number
  /** The loops of more than one trip, outermost first. */
  readonly loops: readonly {
    readonly loop: Loop
    readonly extent: number
    readonly trips: number
  }[]
  readonly steps: number
  /** The axis along which input tiles keep an overlap. */
  readonly slidesAlong: Loop | null
  /** From the most reused to the least. Empty for a layer without MACs. */
  readonly priority: readonly Tensor[]
  readonly tensors: readonly TensorView[]
  /** The plan's fields of the same names, with layers' names in place of their indices. */
  readonly fuses: string | null
  readonly fusedInto: string | null
  readonly keepsOutputUntil: string | null
  readonly storesOutput: boolean
  /** Where the other term of a fused addition comes from. */
  readonly addend: 'loaded' | 'resident' | null
}

export function planView(
  network: Network,
  results: readonly LayerResult[],
  index: number,
  accelerator: Accelerator,
): PlanView {
  const result = results[index]!
  const { name, kind, plan, notes, zeros } = result
  const { nest } = bindPlans(
    network,
    results.map((each) => each.plan),
    accelerator,
  )[index]!
  const nameOf = (other: number | undefined): string | null => results[other ?? -1]?.name ?? null
  const { inputReads, weightReads, outputWrites, partialSumSpills } =
    result.traffic ?? countTraffic(nest, plan)
  const moved = {
    input: inputReads,
    weight: weightReads,
    output: outputWrites + 2 * partialSumSpills,
  }
  const compulsory = compulsoryTraffic(nest)
  const reuse = reuseFactors(nest)
  const banks = bankUse(nest, plan, accelerator)
  const sliding = slidingAxis(nest, plan)
  const totals = sliding && nest[sliding].totals(plan.tile[sliding])
  const unslid: Plan = { ...plan, halo: 'none' }
  const whole = Math.max(
    0,
    nest.operands.findIndex((repeated) => repeated.length === 0),
  )
  const tensors = TENSORS.filter((tensor) => nest.weighted || tensor !== 'weight').map(
    (tensor): TensorView => {
      const grid = tileGrid(nest, unslid, tensor, whole)
      const channels =
        tensor === 'output' ? 0 : nest.extents.channels - keptChannels(nest, plan, tensor)
      return {
        tensor,
        axes: perAxis((axis) => {
          const { extent, trips } = grid[axis]
          return {
            extent,
            trips,
            spans: Array.from({ length: Math.min(trips, MOST_SPANS) }, (_, trip) =>
              grid[axis].span(trip),
            ),
          }
        }),
        movesIn: innermostLoop(nest, plan, tensor) ?? null,
        passes: passes(nest, plan, tensor),
        passing:
          channels > 0 ? { channels, passes: passes(nest, plan, tensor, plan.order.length) } : null,
        keptAcross: (tensor !== 'output' && plan.kept?.[tensor]?.across) || null,
        ...plan.buffers[tensor],
        ...banks[tensor],
        bufferBytes: plan.split ? sramBytes(accelerator) : bufferBytes(accelerator, tensor),
        moved: moved[tensor],
        compulsory:
          compulsory[tensor] + (tensor === 'input' && nest.fused === 'add' ? compulsory.output : 0),
        reuse: nest.weighted ? reuse[tensor] : null,
        zeros: zeros?.[tensor] ?? null,
      }
    },
  )
  return {
    name,
    kind,
    plan,
    notes,
    batch: accelerator.batch,
    loops: plan.order
      .map((loop) => ({
        loop,
        extent: nest.extents[loop],
        trips: countTrips(nest, plan.tile, loop),
      }))
      .filter(({ trips }) => trips > 1),
    steps: countSteps(nest, plan.tile),
    slidesAlong: sliding && totals && totals.union < totals.sum ? sliding : null,
    priority: nest.weighted ? reusePriority(nest) : [],
    tensors,
    fuses: nameOf(plan.fuses),
    fusedInto: nameOf(plan.fusedInto),
    keepsOutputUntil: nameOf(plan.keepsOutputUntil),
    storesOutput: nest.onChip.output !== 'kept',
    addend: nest.fused === 'add' ? (nest.onChip.addend ? 'resident' : 'loaded') : null,
  }
}
