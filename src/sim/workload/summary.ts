import { sum } from '../base/math'
import {
  hasWeights,
  type LayerKind,
  macsOf,
  type Network,
  type Shape,
  type SkippedNode,
  totalMacs,
  weightsOf,
} from './network'

export interface LayerSummary {
  readonly name: string
  readonly kind: LayerKind
  readonly output: Omit<Shape, 'batch'>
  readonly macs: number
  readonly weights: number
}

/** What was read from a network file. */
export interface NetworkSummary {
  readonly name: string
  readonly macs: number
  readonly weights: number
  /** The layers that do MACs. */
  readonly layers: readonly LayerSummary[]
  /** Pooling and additions, which move data and do no MACs. */
  readonly otherLayers: readonly LayerSummary[]
  readonly skipped: readonly SkippedNode[]
  readonly notes: readonly string[]
}

export function summarize(network: Network): NetworkSummary {
  const listed = (weighted: boolean): LayerSummary[] =>
    network.layers
      .filter((layer) => hasWeights(layer) === weighted)
      .map((layer) => {
        const { height, width, channels } = layer.output
        const counts = { macs: macsOf(layer), weights: weightsOf(layer) }
        return {
          name: layer.name,
          kind: layer.kind,
          output: { height, width, channels },
          ...counts,
        }
      })
  return {
    name: network.name,
    macs: totalMacs(network),
    weights: sum(network.layers.map(weightsOf)),
    layers: listed(true),
    otherLayers: listed(false),
    skipped: network.skipped,
    notes: network.notes,
  }
}
