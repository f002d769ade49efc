import { grouped } from '../base/math'
import { chipEnergyNotes } from '../chip/energy'
import { describeEngine } from '../dram/kernel/support'
import type { RunDetail } from '../dram/mapped-dram'
import { STANDARDS } from '../dram/standards/standards'
import type { DramSystem } from '../dram/system'
import type { Layout } from '../layout/layout'
import { creditBorrowedIdeas } from '../methods'
import type { Mapping } from '../mapping/mapping'
import { countAddressBits, FIELDS } from '../mapping/matrix'
import type { PlannedLayer } from '../plan/planning/plan-network'
import { sharesWeights } from '../plan/planning/batch'
import { type Network, windowReach } from '../workload/network'
import { describeSparsity } from '../workload/sparsity/describe'
import type { RunSettings } from '../experiment/expand'
import { createStages } from '../experiment/stages'

function skipsStrideByPixel({ nest, plan: { tile } }: PlannedLayer): boolean {
  const gaps = [nest.rows, nest.columns].some(
    ({ window, outputs, phases }) =>
      outputs > 1 && phases === 1 && window.stride > windowReach(window),
  )
  return nest.weighted && gaps && tile.rows * tile.columns === 1
}

function sparsityNotes(network: Network, { expectedBits, sparseNote }: Layout): string[] {
  const zeros = describeSparsity(network)
  if (!zeros)
    return expectedBits
      ? ['The workload is dense, so no tensor is encoded. Give it a density.']
      : []
  if (!expectedBits) return [zeros, 'The layout stores zeros too, so sparsity saves it nothing.']
  return sparseNote ? [zeros, sparseNote] : [zeros]
}

/** What a reader of the result should know: assumptions, borrowed ideas and fallbacks. */
export function runNotes(
  network: Network,
  { accelerator, scheme }: RunSettings,
  layers: readonly PlannedLayer[],
): string[] {
  const notes = [...network.notes, ...(accelerator.notes ?? []), ...chipEnergyNotes(accelerator)]
  const { planner, layout } = createStages(scheme)
  const { chooseBatch, batchNote, fallback } = planner
  notes.push(...sparsityNotes(network, layout), ...planner.notes)
  if (chooseBatch) notes.push(`The scheme chose its own batch, of ${accelerator.batch}.`)
  if (batchNote && layers.some(({ nest }) => sharesWeights(nest))) notes.push(batchNote)
  const fallbacks = layers.filter(({ fallback }) => fallback).length
  if (fallbacks > 0) {
    notes.push(
      `The scheme's planner has no plan for ${fallbacks} of the layers; ${fallback.name} planned those.`,
    )
  }
  const starved = layers.filter(skipsStrideByPixel).length
  if (starved > 0) {
    notes.push(
      `In ${starved} of the layers, tiles of one pixel skip the inputs that a stride leaves unused. That saves traffic, but leaves most of the array idle and can dominate the latency.`,
    )
  }
  const { input, output } = layers[0]!.nest.bits
  if (input !== output && layers.length > 1) {
    notes.push(
      `Feature maps between layers are stored at the ${input} bits in which they are read.`,
    )
  }
  return notes
}

export const COUNTER_NOTE =
  'With dram.model: counter the requests are counted but not timed, so there is no latency, DRAM energy or row statistic.'

export const PIXEL_NOTE = 'Each pixel is one request of a whole burst. No cache merges them.'

export function mappingNotes(mapping: Mapping, detail: RunDetail): string[] {
  const notes = describeLearning(mapping, detail)
  if (mapping.predatesGroups && detail.matrix.bankgroup.length > 0) {
    notes.push(
      "The mapping's paper has no bank groups. Like xor and rbc, it keeps a row's bursts in one group, which is slower for streams than interleaving the groups.",
    )
  }
  return notes
}

function describeLearning({ profile }: Mapping, { online }: RunDetail): string[] {
  if (profile?.of === 'skipped')
    return ['The mapping was chosen on the part of the trace that is skipped.']
  if (profile)
    return ['The mapping was chosen on the same requests that it is scored on, at no cost.']
  if (!online || online.adoptions > 0) return []
  return [
    online.windows.length < online.consistency
      ? `The run is shorter than ${online.consistency} windows of ${grouped(online.window)} requests, so the mapping stayed xor. Set a shorter window.`
      : 'No other mapping kept its gain above the threshold, so the mapping stayed xor.',
  ]
}

/** A run gets a warning if, on average, no more than this share of its channels is busy. */
const FEW_CHANNELS = 0.8

function warnOfIdleChannels({ channels }: DramSystem, detail: RunDetail): string[] {
  const { matrix, channelsAtOnce } = detail
  if (!channelsAtOnce || channelsAtOnce > FEW_CHANNELS * channels) return []
  const spreads = matrix.channel.every((_, bit) => matrix.channel.flat().includes(bit))
  const cure = spreads
    ? 'The mapping spreads consecutive addresses, but these are too few or keep to a stride. Give a matrix that XORs higher bits onto the channel, or the mapping best.'
    : 'To spread consecutive addresses over all, give a named mapping such as rbc, or fields that end in :channel.'
  return [
    `Warning: Channels are left idle: on average, ${channelsAtOnce.toFixed(1)} of the ${channels} have requests at a time. ${cure}`,
  ]
}

export function dramNotes(system: DramSystem, detail: RunDetail, borrowsNothing = false): string[] {
  const { device, burst } = system
  const { matrix } = detail
  const notes = warnOfIdleChannels(system, detail)
  notes.push(...describeEngine(system))
  if (device.note) notes.push(`${device.name}: ${device.note}`)
  if (device.supplies.length === 0) {
    notes.push(`${device.name} has no published currents, and so no energy figure.`)
  } else if (!STANDARDS[device.standard].pinMilliwatts) {
    notes.push(
      `There are no I/O constants for ${device.standard}. Its energy is that of its listed supplies.`,
    )
  }
  if (!borrowsNothing) notes.push(...creditBorrowedIdeas(matrix))
  if (!burst)
    notes.push('Without bursts, each word of the bus takes the time and energy of a whole burst.')
  const unassigned = FIELDS.flatMap((field) => matrix[field]).length - countAddressBits(matrix)
  if (unassigned > 0) {
    notes.push(
      `The mapping leaves bits unassigned, so the usable capacity shrinks to 1/${2 ** unassigned}.`,
    )
  }
  return notes
}
