import { sum } from '../base/math'

/** A feature map. A matrix of m rows and k columns has height m, width 1 and k channels. */
export interface Shape {
  /** Images that the network itself fixes. The accelerator's batch multiplies them. */
  readonly batch: number
  readonly height: number
  readonly width: number
  readonly channels: number
}

/** How a kernel moves along one axis of its input. */
export interface Window {
  readonly kernel: number
  readonly stride: number
  readonly dilation: number
  readonly padBefore: number
  readonly padAfter: number
}

export const LAYER_KINDS = ['conv', 'fc', 'matmul', 'pool', 'add'] as const
export type LayerKind = (typeof LAYER_KINDS)[number]

/**
 * Every layer is a grouped window operation. A matrix product has a 1 x 1 kernel; pooling and
 * addition have a group for each channel, and no weights.
 */
export interface Layer {
  readonly name: string
  readonly kind: LayerKind
  /** The feature maps that it reads, by number. One that no layer writes is a network input. */
  readonly sources: readonly number[]
  /** The feature map that it writes. One that no layer reads is a network output. */
  readonly target: number
  /** The shape in which it sees each source, which may be a reshape of what was written. */
  readonly input: Shape
  readonly output: Shape
  readonly vertical: Window
  readonly horizontal: Window
  readonly groups: number
}

export interface SkippedNode {
  readonly name: string
  readonly operator: string
  readonly reason: string
}

/** A graph of layers in the order of execution. It is plain data, and is stored as JSON. */
export interface Network {
  readonly kind: 'network'
  readonly name: string
  readonly layers: readonly Layer[]
  readonly skipped: readonly SkippedNode[]
  /** What the reader had to assume. */
  readonly notes: readonly string[]
}

export const POINT_WINDOW: Window = { kernel: 1, stride: 1, dilation: 1, padBefore: 0, padAfter: 0 }

export function elementsOf(shape: Shape): number {
  return shape.batch * shape.height * shape.width * shape.channels
}

export function sameShape(a: Shape, b: Shape): boolean {
  return describeShape(a) === describeShape(b)
}

export function describeShape({ batch, height, width, channels }: Shape): string {
  return [...(batch > 1 ? [batch] : []), height, width, channels].join(' x ')
}

/** The inputs from a kernel's first tap to its last. */
export function reachOf(window: Pick<Window, 'kernel' | 'dilation'>): number {
  return (window.kernel - 1) * window.dilation + 1
}

export function hasWeights(layer: Layer): boolean {
  return layer.kind !== 'pool' && layer.kind !== 'add'
}

export function weightsOf(layer: Layer): number {
  if (!hasWeights(layer)) return 0
  const taps = layer.vertical.kernel * layer.horizontal.kernel
  return taps * (layer.input.channels / layer.groups) * layer.output.channels
}

/** Dense MACs, taps on padding included. */
export function macsOf(layer: Layer): number {
  return weightsOf(layer) * layer.output.batch * layer.output.height * layer.output.width
}

export function totalMacs(network: Network): number {
  return sum(network.layers.map(macsOf))
}
