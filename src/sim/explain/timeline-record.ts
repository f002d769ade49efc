import { InputError } from '../base/errors'
import { grouped } from '../base/math'
import type { Event } from '../plan/schedule'
import type { EventRecorder } from '../plan/timing'
import type { Network } from '../workload/network'
import type { RunSettings } from '../experiment/expand'
import { simulate } from '../run/network/simulate'

export const LANES = ['Loads', 'Array', 'Stores'] as const
export type Lane = (typeof LANES)[number]

/** What a span of the timeline can be. In a stall the array waits for the DRAM. */
export const SPAN_KINDS = [
  { name: 'Load inputs', lane: 'Loads' },
  { name: 'Load weights', lane: 'Loads' },
  { name: 'Load partial sums', lane: 'Loads' },
  { name: 'Load addend', lane: 'Loads' },
  { name: 'Compute', lane: 'Array' },
  { name: 'Fill the array', lane: 'Array' },
  { name: 'Stall', lane: 'Array' },
  { name: 'Store outputs', lane: 'Stores' },
  { name: 'Store partial sums', lane: 'Stores' },
] as const satisfies readonly { name: string; lane: Lane }[]
export type SpanKind = (typeof SPAN_KINDS)[number]['name']

const MOST_SPANS = 2 ** 22
/** A gap shorter than this is a rounding error, and no stall. */
const LEAST_NS = 1e-6

export interface LayerSpan {
  readonly index: number
  readonly name: string
  readonly startNs: number
  readonly endNs: number
}

/** The spans of a run, or of one of its layers. Those of one lane follow each other without overlap. */
export interface TimelineRecord {
  /** The images in the run's batch. */
  readonly batch: number
  readonly layers: readonly LayerSpan[]
  /** Indices of `SPAN_KINDS`. */
  readonly kinds: Uint8Array
  readonly layerIndices: Int32Array
  readonly startsNs: Float64Array
  readonly endsNs: Float64Array
}

function classifySpan(what: Parameters<EventRecorder>[0], event: Event): SpanKind {
  if (event.kind === 'compute') return what === 'fill' ? 'Fill the array' : 'Compute'
  const { data, direction } = event.transfer
  if (direction === 'write') return data === 'output' ? 'Store outputs' : 'Store partial sums'
  if (data === 'input') return 'Load inputs'
  if (data === 'weight') return 'Load weights'
  return data === 'addend' ? 'Load addend' : 'Load partial sums'
}

/** Runs a network again, and keeps its timeline. Results do not store it, as it can have millions of spans. */
export function recordTimeline(
  network: Network,
  settings: RunSettings,
  only?: number,
): TimelineRecord {
  if (settings.dram.model === 'counter')
    throw new InputError('With dram.model: counter nothing is timed, so there is no timeline.')
  const kinds = [] as number[]
  const layerIndices = [] as number[]
  const starts = [] as number[]
  const ends = [] as number[]
  const numbers = new Map(SPAN_KINDS.map(({ name }, index) => [name, index]))
  const add = (kind: SpanKind, layer: number, start: number, end: number): void => {
    if (end - start < LEAST_NS) return
    if (kinds.push(numbers.get(kind)!) > MOST_SPANS) {
      const cure = only === undefined ? 'Choose one layer.' : 'Enlarge the buffers.'
      throw new InputError(`The timeline has more than ${grouped(MOST_SPANS)} spans. ${cure}`)
    }
    layerIndices.push(layer)
    starts.push(start)
    ends.push(end)
  }
  const isWanted = (layer: number): boolean => layer === (only ?? layer)
  const arrayFree = network.layers.map(() => 0)
  const recorder = (layer: number): EventRecorder | undefined =>
    isWanted(layer)
      ? (what, start, end, event) => {
          if (what !== 'transfer' && end > start) {
            add('Stall', layer, arrayFree[layer]!, start)
            arrayFree[layer] = end
          }
          add(classifySpan(what, event), layer, start, end)
        }
      : undefined
  let now = 0
  const layers = simulate(network, settings, { recorder }).layers.map(
    ({ name, metrics }, index) => {
      const latencyNs = 1000 * metrics.latencyUs!
      if (isWanted(index)) add('Stall', index, arrayFree[index]!, latencyNs)
      return { index, name, startNs: now, endNs: (now += latencyNs) }
    },
  )
  const sinceStart = (times: number[]): Float64Array =>
    Float64Array.from(times, (time, span) => time + layers[layerIndices[span]!]!.startNs)
  return {
    batch: settings.accelerator.batch,
    layers: layers.filter(({ index }) => isWanted(index)),
    kinds: Uint8Array.from(kinds),
    layerIndices: Int32Array.from(layerIndices),
    startsNs: sinceStart(starts),
    endsNs: sinceStart(ends),
  }
}
