import { sum } from '../base/math'
import {
  doesMacs,
  countElements,
  kernelElements,
  type Layer,
  type LayerKind,
  countMacs,
  type Network,
  type Shape,
  type SkippedNode,
  sourceShape,
  totalMacs,
  listViews,
  countWeights,
} from './network'
import { describeSparsity } from './sparsity/describe'
import { perTensor, type Tensor } from './tensor'
import { mapsIn } from './view'

/** A figure for each of a layer's tensors. `weight` also stands for a feature map in their place. */
export type PerTensor = Readonly<Record<Tensor, number>>

export interface LayerSummary {
  /** Its place in the order of execution, from 0. */
  readonly index: number
  readonly name: string
  readonly kind: LayerKind
  /** The layers whose outputs it reads. Inputs of the network are left out. */
  readonly reads: readonly string[]
  readonly batch: number
  readonly input: Omit<Shape, 'batch'>
  readonly output: Omit<Shape, 'batch'>
  readonly kernel: readonly [height: number, width: number]
  readonly stride: readonly [height: number, width: number]
  readonly groups: number
  readonly transposed: boolean
  readonly macs: number
  readonly weights: number
  readonly bytes: PerTensor
  /** MACs for each element. */
  readonly reuse: PerTensor | null
}

/** What was read from a network file. */
export interface NetworkSummary {
  readonly name: string
  readonly macs: number
  readonly weights: number
  /** The widths at which bytes are counted. */
  readonly bits: PerTensor
  /** Over all layers, so a feature map counts for its writer and for each reader. */
  readonly bytes: PerTensor
  readonly macsPerByte: number
  /** The layers that do MACs. */
  readonly layers: readonly LayerSummary[]
  /** Those that only move data. */
  readonly otherLayers: readonly LayerSummary[]
  readonly skipped: readonly SkippedNode[]
  readonly notes: readonly string[]
}

const BYTE_WIDE = perTensor(() => 8)

export function summarize(network: Network, bits: PerTensor = BYTE_WIDE): NetworkSummary {
  const writers = new Map(network.layers.map(({ target, name }) => [target, name]))
  const all = network.layers.map((layer, index) => {
    const reads = listViews(layer)
      .flatMap(mapsIn)
      .flatMap((map) => writers.get(map) ?? [])
    return summarizeLayer(layer, index, [...new Set(reads)], bits)
  })
  const macs = totalMacs(network)
  const bytes = perTensor((tensor) => sum(all.map((layer) => layer.bytes[tensor])))
  return {
    name: network.name,
    macs,
    weights: sum(network.layers.map(countWeights)),
    bits: perTensor((tensor) => bits[tensor]),
    bytes,
    macsPerByte: macs / sum(Object.values(bytes)),
    layers: all.filter(({ reuse }) => reuse),
    otherLayers: all.filter(({ reuse }) => !reuse),
    skipped: network.skipped,
    notes: [...network.notes, ...[describeSparsity(network) ?? []].flat()],
  }
}

function summarizeLayer(
  layer: Layer,
  index: number,
  reads: string[],
  bits: PerTensor,
): LayerSummary {
  const { name, kind, vertical, horizontal, groups } = layer
  const image = ({ height, width, channels }: Shape): LayerSummary['input'] => ({
    height,
    width,
    channels,
  })
  const elements = {
    input: sum(layer.sources.map((_, source) => countElements(sourceShape(layer, source)))),
    weight: kernelElements(layer),
    output: countElements(layer.output),
  }
  const macs = countMacs(layer)
  return {
    index,
    name,
    kind,
    reads,
    batch: layer.input.batch,
    input: image(layer.input),
    output: image(layer.output),
    kernel: [vertical.kernel, horizontal.kernel],
    stride: [vertical.stride, horizontal.stride],
    groups,
    transposed: layer.transposed ?? false,
    macs,
    weights: countWeights(layer),
    bytes: perTensor((tensor) => Math.ceil((elements[tensor] * bits[tensor]) / 8)),
    reuse: doesMacs(layer) ? perTensor((tensor) => macs / elements[tensor]) : null,
  }
}
