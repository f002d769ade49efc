import { product, sum } from '../base/math'
import type { Sparsity } from './sparsity/sparsity'
import type { View } from './view'

/** A feature map. A matrix of m rows and k columns has height m, width 1 and k channels. */
export interface Shape {
  /** Images that the network itself fixes. The accelerator's batch multiplies them. */
  readonly batch: number
  readonly height: number
  readonly width: number
  readonly channels: number
}

export const SHAPE_AXES = ['batch', 'height', 'width', 'channels'] as const
export type ShapeAxis = (typeof SHAPE_AXES)[number]

/** How a kernel moves along one axis of its input or, if transposed, of its output. */
export interface Window {
  readonly kernel: number
  readonly stride: number
  readonly dilation: number
  readonly padBefore: number
  /** Transposed, padding crops the output, and a negative one adds to it. */
  readonly padAfter: number
}

export const LAYER_KINDS = ['conv', 'fc', 'matmul', 'pool', 'add', 'resize', 'copy'] as const
export type LayerKind = (typeof LAYER_KINDS)[number]

/**
 * Every layer is a grouped window operation. A matrix product has a 1 x 1 kernel; the kinds that do
 * no MACs have a group for each channel. The kernel of a resize is the inputs that it interpolates.
 */
export interface Layer {
  readonly name: string
  readonly kind: LayerKind
  /** What it reads side by side. A feature map that no layer writes is a network input. */
  readonly sources: readonly View[]
  /** The feature map that it writes. One that no layer reads is a network output. */
  readonly target: number
  /** The shape in which it sees each source. */
  readonly input: Shape
  readonly output: Shape
  readonly vertical: Window
  readonly horizontal: Window
  readonly groups: number
  /** For each source, the axes along which it has size 1 and is repeated. */
  readonly broadcast?: readonly (readonly ShapeAxis[])[]
  readonly transposed?: true
  /** What a product has in place of weights, as [terms of a sum, groups, columns of a group]. */
  readonly multiplier?: View
  /** The index of the earlier layer whose weights it uses. */
  readonly tiedTo?: number
}

export interface SkippedNode {
  readonly name: string
  readonly operator: string
  readonly reason: string
}

/** The sizes that a network leaves open, by name. */
export type Dimensions = Readonly<Record<string, number>>

/** A graph of layers in the order of execution. It is plain data, and is stored as JSON. */
export interface Network {
  readonly kind: 'network'
  readonly name: string
  readonly layers: readonly Layer[]
  readonly skipped: readonly SkippedNode[]
  /** What the reader had to assume. */
  readonly notes: readonly string[]
  /** Absent if it is dense. */
  readonly sparsity?: Sparsity
  /** Whether each layer is laid out as if it were the only one. */
  readonly isolated?: true
}

export const POINT_WINDOW: Window = { kernel: 1, stride: 1, dilation: 1, padBefore: 0, padAfter: 0 }

/** The taps on each axis of a resize. */
export const INTERPOLATIONS = { nearest: 1, linear: 2, cubic: 4 } as const
export type Interpolation = keyof typeof INTERPOLATIONS

export function shapeToDims(shape: Shape): number[] {
  return SHAPE_AXES.map((axis) => shape[axis])
}

export function countElements(shape: Shape): number {
  return product(shapeToDims(shape))
}

/** A batch of 1 is left out. */
export function describeDims(dims: readonly number[]): string {
  return (dims.length === 4 && dims[0] === 1 ? dims.slice(1) : dims).join(' x ') || 'a scalar'
}

/** The inputs from a kernel's first tap to its last. */
export function windowReach(window: Pick<Window, 'kernel' | 'dilation'>): number {
  return (window.kernel - 1) * window.dilation + 1
}

export function doesMacs({ kind }: Layer): boolean {
  return kind === 'conv' || kind === 'fc' || kind === 'matmul'
}

export function sourceShape({ input, broadcast }: Layer, source: number): Shape {
  const repeated = broadcast?.[source] ?? []
  return { ...input, ...Object.fromEntries(repeated.map((axis) => [axis, 1])) }
}

/** All that a layer reads of feature maps. */
export function listViews({ sources, multiplier }: Layer): View[] {
  return multiplier === undefined ? [...sources] : [...sources, multiplier]
}

/** The elements of a layer's kernels, be they weights or a feature map. */
export function kernelElements(layer: Layer): number {
  if (!doesMacs(layer)) return 0
  const taps = layer.vertical.kernel * layer.horizontal.kernel
  return taps * (layer.input.channels / layer.groups) * layer.output.channels
}

/** The weights that a layer adds to its network. */
export function countWeights(layer: Layer): number {
  return layer.multiplier === undefined && layer.tiedTo === undefined ? kernelElements(layer) : 0
}

/** Dense MACs, taps on padding included. Transposed, the kernel is applied once for each input. */
export function countMacs(layer: Layer): number {
  const { batch, height, width } = layer.transposed ? layer.input : layer.output
  return kernelElements(layer) * batch * height * width
}

export function totalMacs(network: Network): number {
  return sum(network.layers.map(countMacs))
}
