import { ceilDiv } from '../../../base/math'
import type { Accelerator } from '../../../chip/accelerator'
import type { BankRun } from '../hardware/simulator'
import type { BoundLayer } from '../../../plan/bind'
import { countCompute, countSumTerms } from '../../../plan/compute'

type Planned = Pick<BoundLayer, 'nest' | 'plan'>

/** Why the simulation of the banks and the timeline differ, in the order in which they are counted. */
export const CAUSES = [
  'timelineWaits',
  'otherGroups',
  'shortSums',
  'channelPadding',
  'pixelGrouping',
  'simulationWaits',
] as const
export type Cause = (typeof CAUSES)[number]

/** The way from the cycles that a comparison charges a layer to those of the simulation of its banks. */
export interface CycleAccount {
  /** The layer's latency. `null` if the run was not timed: the way then starts at `arrayCycles`. */
  readonly timelineCycles: number | null
  readonly arrayCycles: number
  /** The cycles that each cause adds or takes away. With the start, they sum to the simulation's. */
  readonly changes: Readonly<Record<Cause, number>>
}

/** The channels of a tile's groups, which share words, and the room that they take in whole words. */
function countChannels(
  { nest, plan }: Planned,
  { array }: Accelerator,
): { real: number; padded: number } {
  const real = plan.tile.groups * nest.extents.channels
  return { real, padded: ceilDiv(real, array.rows) * array.rows }
}

/**
 * The common array takes the terms of a sum one by one, whatever tap they belong to. The paper's
 * takes a word, which holds channels of one tap alone. So 3 channels in words of 32 take 32 / 3
 * times the cycles, and that is usually most of the difference.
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
  const ofFirstGroups = (arrayCycles / nest.extents.groups) * plan.tile.groups
  const ofRealTerms = (ofFirstGroups / Math.max(terms, accelerator.array.rows)) * terms
  const ofWholeWords = (ofRealTerms / real) * padded
  return {
    timelineCycles,
    arrayCycles,
    changes: {
      timelineWaits: arrayCycles - (timelineCycles ?? arrayCycles),
      otherGroups: ofFirstGroups - arrayCycles,
      shortSums: ofRealTerms - ofFirstGroups,
      channelPadding: ofWholeWords - ofRealTerms,
      pixelGrouping: steps - ofWholeWords,
      simulationWaits: cycles - steps,
    },
  }
}

/** The ways in which the paper's array takes this layer otherwise than the common one. */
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
