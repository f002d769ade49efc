import { InputError } from '../../../base/errors'
import { invertPermutation, product } from '../../../base/math'
import type { Windows } from '../../builder'
import type { Interpolation } from '../../network'
import { normaliseAxis, type Operand } from '../../operand'
import { Arrangement } from '../arrangement'
import type { OnnxNode, Operator } from '../node'
import { withStep } from '../stored'
import { findArrangement, transposeValue } from '../tensors'
import { constant, listed, type Value, written } from '../value'
import { withZeroPoint } from '../zero-points'
import { withAddend } from './elementwise'
import { slidingWindows, transposedWindows } from './windows'

/** From ONNX's order, with the channels second, to Bankwise's. */
function channelsLast({ dims }: Value): number[] {
  if (dims.length !== 3 && dims.length !== 4) {
    throw new InputError(`Its input ${listed(dims)} must have one or two spatial axes.`)
  }
  return dims.length === 4 ? [0, 2, 3, 1] : [0, 2, 1]
}

/** Gives `layer` the input as an image, and returns its output in ONNX's order. One axis is a row. */
export function onImage(node: OnnxNode, input: Value, layer: (image: Operand) => Operand): Value {
  const order = channelsLast(input)
  const { view, dims } = findArrangement(input, node.builder).transpose(order).operand()
  const output = layer({ view, dims: order.length === 4 ? dims : dims.toSpliced(1, 0, 1) })
  const shape = order.length === 4 ? output.dims : output.dims.toSpliced(1, 1)
  return written(Arrangement.of({ view: output.view, dims: shape }).transposeBack(order))
}

/** Runs an operator that ONNX Runtime also has with the channels last. */
function inEitherOrder(node: OnnxNode, run: (input: Value) => Value): Value {
  const input = node.operand(0)
  if (!node.int('channels_last', 0)) return run(input)
  const order = channelsLast(input)
  const back = invertPermutation(order)
  return transposeValue(run(transposeValue(input, back)), order)
}

/** A Pad node just before a window becomes that window's padding. */
function sliding(
  node: OnnxNode,
  kernels: readonly number[],
  layer: (image: Operand, windows: Windows) => Operand,
): Value {
  return inEitherOrder(node, (input) => {
    const given = input.feature?.hints.unpadded
    const padded = given?.padding.slice(0, 2).flat().some(Boolean) ? undefined : given
    return onImage(node, padded?.value ?? input, (image) =>
      layer(image, slidingWindows(node, input.dims.slice(2), kernels, padded?.padding.slice(2))),
    )
  })
}

function kernelDims(node: OnnxNode, index: number): readonly number[] {
  const { dims, feature } = node.operand(index)
  if (feature?.computed) {
    throw new InputError('Its kernels are computed by the network; Bankwise needs fixed weights.')
  }
  return dims
}

function requireChannels(image: Operand, channels: number): void {
  if (channels === image.dims[3]) return
  throw new InputError(`Its weights take ${channels} channels, but its input has ${image.dims[3]}.`)
}

function conv(weights: number): (node: OnnxNode) => Value {
  return (node) => {
    const [filters = 0, channels = 0, ...kernels] = kernelDims(node, weights)
    const groups = node.int('group', 1)
    return sliding(node, kernels, (image, windows) => {
      requireChannels(image, channels * groups)
      const output = node.builder.conv(node.layerName(), image, windows, { filters, groups })
      node.setKernels(withZeroPoint(node, node.operand(weights).stored))
      return output
    })
  }
}

export const CONVOLUTIONS: Record<string, Operator> = {
  Conv: conv(1),
  ConvInteger: conv(1),
  QLinearConv: conv(3),
  FusedConv: (node) => withAddend(node, conv(1)(node), 3),
  ConvTranspose(node) {
    const input = node.operand(0)
    const [channels = 0, perGroup = 0, ...kernels] = kernelDims(node, 1)
    const groups = node.int('group', 1)
    return onImage(node, input, (image) => {
      requireChannels(image, channels)
      const windows = transposedWindows(node, input.dims.slice(2), kernels)
      const filters = { filters: perGroup * groups, groups }
      const output = node.builder.transposedConv(node.layerName(), image, windows, filters)
      const byGroup = [groups, channels / groups, perGroup, product(kernels)]
      node.setKernels(
        withStep(node.operand(1).stored, (all) => all.reshape(byGroup).transpose([0, 2, 1, 3])),
      )
      return output
    })
  },
}

const pool: Operator = (node) => {
  const output = sliding(node, node.ints('kernel_shape') ?? [], (image, windows) =>
    node.builder.pool(node.layerName(), image, windows),
  )
  return [output, constant(output.dims)]
}

const globalPool: Operator = (node) =>
  inEitherOrder(node, (input) =>
    onImage(node, input, (image) => node.builder.globalPool(node.layerName(), image)),
  )

function resized(
  node: OnnxNode,
  input: Value,
  dims: readonly number[],
  mode: Interpolation,
): Value {
  if (dims.length !== input.dims.length) {
    throw new InputError(`${listed(input.dims)} cannot be resized to ${listed(dims)}.`)
  }
  const changed = [...dims.keys()].filter((axis) => dims[axis] !== input.dims[axis])
  if (changed.length === 0) return input
  if (!input.feature) return constant(dims)
  if (changed.includes(1) && changed.at(-1)! < dims.length - 1) {
    // The channels are last, as converters from TensorFlow leave them.
    const order = channelsLast(input)
    const back = invertPermutation(order)
    const wanted = back.map((axis) => dims[axis]!)
    return transposeValue(resized(node, transposeValue(input, back), wanted, mode), order)
  }
  if (changed[0]! < 2) throw new InputError('Bankwise resizes only the height and the width.')
  const height = dims.length === 4 ? dims[2]! : 1
  const width = dims.at(-1)!
  return onImage(node, input, (image) =>
    node.builder.resize(node.layerName(), image, height, width, mode),
  )
}

/** Operator sets before 11 have the scales second or as an attribute. */
function resizedDims(node: OnnxNode, dims: readonly number[]): number[] {
  const axes = node.ints('axes')?.map((axis) => normaliseAxis(axis, dims.length)) ?? [
    ...dims.keys(),
  ]
  const old = node.proto.input.length < 3
  const sizes = !old && node.has(3) ? node.data(3) : []
  const given = sizes.length > 0 ? sizes : (node.numbers('scales', old ? 1 : 2) ?? [])
  if (given.length !== axes.length) throw new InputError('It needs a scale or size for each axis.')
  const ratios = axes.map((axis, index) => given[index]! / dims[axis]!)
  const policy = node.string('keep_aspect_ratio_policy')
  const fit = { not_larger: Math.min(...ratios), not_smaller: Math.max(...ratios) }
  return dims.map((size, axis) => {
    const wanted = given[axes.indexOf(axis)]
    if (wanted === undefined) return size
    // Runtimes multiply in single precision.
    if (sizes.length === 0) return Math.floor(Math.fround(size * wanted))
    return policy === 'not_larger' || policy === 'not_smaller'
      ? Math.round(fit[policy] * size)
      : wanted
  })
}

const resize: Operator = (node) => {
  const input = node.operand(0)
  if (node.string('coordinate_transformation_mode') === 'tf_crop_and_resize') {
    throw new InputError('Bankwise does not model tf_crop_and_resize.')
  }
  const mode = (['linear', 'cubic'] as const).find((word) => node.string('mode').endsWith(word))
  const dims = node.shapeOrDeclared(() => resizedDims(node, input.dims))
  return resized(node, input, dims, mode ?? 'nearest')
}

export const RESAMPLINGS: Record<string, Operator> = {
  MaxPool: pool,
  AveragePool: pool,
  LpPool: pool,
  QLinearAveragePool: pool,
  GlobalMaxPool: globalPool,
  GlobalAveragePool: globalPool,
  GlobalLpPool: globalPool,
  QLinearGlobalAveragePool: globalPool,
  Resize: resize,
  Upsample: resize,
  MaxUnpool(node) {
    const input = node.operand(0)
    const [batch = 0, channels = 0, ...sizes] = input.dims
    const { vertical, horizontal } = transposedWindows(node, sizes, node.ints('kernel_shape') ?? [])
    const larger = [vertical, horizontal].slice(-sizes.length).map((window, axis) => {
      const { kernel, stride, padBefore, padAfter } = window
      return (sizes[axis]! - 1) * stride + kernel - padBefore - padAfter
    })
    const dims = node.has(2) ? node.data(2) : [batch, channels, ...larger]
    return resized(node, input, dims, 'nearest')
  },
}
