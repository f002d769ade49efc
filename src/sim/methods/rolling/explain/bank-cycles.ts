import { ceilDiv } from '../../../base/math'
import type { Accelerator } from '../../../chip/accelerator'
import type { BankRun } from '../hardware/simulator'
import type { BoundLayer } from '../../../plan/bind'
import { countCompute, countSumTerms } from '../../../plan/compute'

type Planned = Pick<BoundLayer, 'nest' | 'plan'>

/**
 * The reasons why the bank simulation and the common timeline give different cycles, in the order
 * in which they are applied.
 */
export const CAUSES = [
  // The timeline's cycles in which the array does not compute.
  'timelineWaits',
  // Only the first tile of a grouped layer is simulated.
  'otherGroups',
  // The common array is underused by a sum with fewer terms than it has rows.
  'shortSums',
  // The paper's array pads the channels to whole words.
  'channelPadding',
  // The rest of the difference in steps: the arrays group pixels and kernels differently.
  'pixelGrouping',
  // The simulation's cycles in which no step runs.
  'simulationWaits',
] as const
export type Cause = (typeof CAUSES)[number]

/** Reconciles a layer's cycles in the common model with its cycles in the bank simulation. */
export interface CycleAccount {
  /**
   * The layer's latency, or `null` if the run was not timed. The account then starts from
   * `arrayCycles`.
   */
  readonly timelineCycles: number | null
  readonly arrayCycles: number
  /** The cycles that each cause adds or removes. Added to the start, they give the simulation's. */
  readonly changes: Readonly<Record<Cause, number>>
}

/**
 * The channels of all groups in a tile, which share words, before and after padding to whole words.
 */
function countChannels(
  { nest, plan }: Planned,
  { array }: Accelerator,
): { real: number; padded: number } {
  const real = plan.tile.groups * nest.extents.channels
  return { real, padded: ceilDiv(real, array.rows) * array.rows }
}

/**
 * Splits the difference between the two models' cycles by cause.
 *
 * Channel padding is usually the largest. The common array packs the terms of a sum regardless of
 * their kernel tap. The paper's array reads a word at a time, and a word holds channels of one tap
 * only. So 3 channels in words of 32 take 32 / 3 times the cycles.
 */
export function accountForCycles(
  planned: Planned,
  accelerator: Accelerator,
  { steps, cycles }: BankRun,
  latencyUs: number | undefined,
): CycleAccount {
  const { nest, plan } = planned
  const timelineCycles =
    latencyUs === undefined ? null : Math.round(latencyUs * accelerator.clockMHz)
  const arrayCycles = countCompute(nest, plan.tile, plan.dataflow, accelerator).cycles
  const terms = countSumTerms(nest, nest.extents)
  const { real, padded } = countChannels(planned, accelerator)
  const cyclesOfFirstGroups = (arrayCycles / nest.extents.groups) * plan.tile.groups
  const cyclesOfRealTerms = (cyclesOfFirstGroups / Math.max(terms, accelerator.array.rows)) * terms
  const cyclesOfWholeWords = (cyclesOfRealTerms / real) * padded
  return {
    timelineCycles,
    arrayCycles,
    changes: {
      timelineWaits: arrayCycles - (timelineCycles ?? arrayCycles),
      otherGroups: cyclesOfFirstGroups - arrayCycles,
      shortSums: cyclesOfRealTerms - cyclesOfFirstGroups,
      channelPadding: cyclesOfWholeWords - cyclesOfRealTerms,
      pixelGrouping: steps - cyclesOfWholeWords,
      simulationWaits: cycles - steps,
    },
  }
}

/**
 * Notes for the user on where the paper's array runs this layer differently from the common one.
 */
export function explainSteps(planned: Planned, accelerator: Accelerator): string[] {
  const { nest, plan } = planned
  const { groups } = nest.extents
  const { real, padded } = countChannels(planned, accelerator)
  const tiles = ceilDiv(groups, plan.tile.groups)
  const notes: string[] = []
  if (tiles > 1)
    notes.push(
      `Only the first of ${tiles} tiles is simulated: ${plan.tile.groups} of ${groups} groups.`,
    )
  if (plan.tile.groups > 1)
    notes.push(
      `The banks pack the channels of ${plan.tile.groups} groups into words. The timeline runs the groups one after another.`,
    )
  if (padded > real)
    notes.push(
      `In the paper's array, a step takes a word of ${accelerator.array.rows} channels of one tap. So ${real} channels are padded to ${padded}, which takes ${Number((padded / real).toPrecision(3))} times the steps. The timeline, and so every comparison, uses the common array, which spends no cycles on that padding.`,
    )
  return notes
}
