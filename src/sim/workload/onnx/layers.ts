import { InputError } from '../../base/errors'
import { product } from '../../base/math'
import { type FeatureMap, matrixShape, NetworkBuilder, reshaped } from '../builder'
import { elementsOf, sameShape, type Shape } from '../network'
import { axisOf, broadcast, type OnnxNode, type Value } from './node'
import { windowsOf } from './windows'

/** Turns the ONNX operators that compute or move data into layers. */
export class LayerOperators {
  readonly builder = new NetworkBuilder()
  /** Layers that read their input in another order than it was written in. */
  readonly rearranging = new Set<string>()

  conv(node: OnnxNode): Value {
    const input = node.operand(0)
    const from = this.read(node, input, imageShape(input))
    const [filters = 0, channels = 0, ...kernel] = weightDims(node.operand(1))
    const groups = node.int('group', 1)
    if (channels * groups !== from.shape.channels) {
      throw new InputError(
        `Its weights take ${channels * groups} channels, but its input has ${from.shape.channels}.`,
      )
    }
    const windows = windowsOf(node, input.dims.slice(2), kernel)
    return image(this.builder.conv(node.name, from, windows, filters, groups), input)
  }

  pool(node: OnnxNode): Value {
    const input = node.operand(0)
    const from = this.read(node, input, imageShape(input))
    const windows = windowsOf(node, input.dims.slice(2), node.ints('kernel_shape') ?? [])
    return image(this.builder.pool(node.name, from, windows), input)
  }

  globalPool(node: OnnxNode): Value {
    const input = node.operand(0)
    const from = this.read(node, input, imageShape(input))
    return image(this.builder.globalPool(node.name, from), input)
  }

  /** Exporters also write a global pool as a reduction over height and width. */
  reduce(node: OnnxNode): Value {
    const { length } = node.operand(0).dims
    const axes = (node.intsFrom('axes', 1) ?? []).map((axis) => axisOf(axis, length))
    if (length !== 4 || axes.toSorted().join() !== '2,3') {
      throw new InputError('Bankwise reads a reduction only over the height and width of an image.')
    }
    const pooled = this.globalPool(node)
    return node.int('keepdims', 1) === 1 ? pooled : { ...pooled, dims: pooled.dims.slice(0, 2) }
  }

  gemm(node: OnnxNode): Value {
    const input = node.operand(0)
    const weights = weightDims(node.operand(1))
    if (input.dims.length !== 2) throw new InputError('Its first input is not a matrix.')
    const left = node.int('transA', 0)
      ? { ...input, dims: input.dims.toReversed(), transposed: true }
      : input
    return this.multiply(node, left, node.int('transB', 0) ? weights.toReversed() : weights)
  }

  matmul(node: OnnxNode): Value {
    return this.multiply(node, node.operand(0), weightDims(node.operand(1)))
  }

  /**
   * Two feature maps combined element by element are an addition, whatever the arithmetic. With a
   * constant or with itself (x times sigmoid x), a map needs no layer: the result is `null`.
   */
  elementwise(node: OnnxNode): Value | null {
    const dims = broadcast(node.operands)
    const terms = distinctMaps(node.operands, dims)
    if (terms.length < 2) return null
    if (terms.some((term) => product(term.dims) !== product(dims))) {
      throw new InputError('Bankwise cannot combine feature maps of different shapes.')
    }
    const shape =
      terms.find((term) => term.computed)?.map?.shape ??
      (dims.length === 4 ? imageShape({ dims }) : matrixOf(dims))
    const maps = terms.map((term) => this.read(node, term, shape))
    return { dims, map: this.builder.add(node.name, maps), computed: true }
  }

  private multiply(node: OnnxNode, input: Value, weights: readonly number[]): Value {
    const [inner, columns] = weights.slice(-2)
    if (columns === undefined || product(weights.slice(0, -2)) !== 1) {
      throw new InputError(`Its weights [${weights.join(', ')}] are not one matrix.`)
    }
    if (inner !== input.dims.at(-1)) {
      throw new InputError(
        `[${input.dims.join(', ')}] cannot be multiplied by [${weights.join(', ')}].`,
      )
    }
    const map = this.builder.product(
      node.name,
      'fc',
      this.read(node, input, matrixOf(input.dims)),
      columns,
    )
    const ones = Array<number>(Math.max(0, weights.length - Math.max(2, input.dims.length))).fill(1)
    return { dims: [...ones, ...input.dims.slice(0, -1), columns], map, computed: true }
  }

  private read(node: OnnxNode, value: Value, shape: Shape): FeatureMap {
    if (!value.map) throw new InputError('Its first input is a constant; it must be a feature map.')
    const written = value.map.shape
    // Flattening an image only renumbers the rows of the weights, whatever the order.
    const flattened = elementsOf(shape) === shape.channels * written.batch && shape.width === 1
    if (value.computed && !flattened && (value.transposed === true || !sameShape(shape, written))) {
      this.rearranging.add(node.name)
    }
    return reshaped(value.map, shape)
  }
}

/** The operands that are feature maps, each once. A graph input that broadcasts is a parameter. */
export function distinctMaps(operands: readonly Value[], dims: readonly number[]): Value[] {
  const maps = operands.filter(
    (value) => value.map && (value.computed === true || product(value.dims) === product(dims)),
  )
  return maps.filter((value, i) => maps.findIndex(({ map }) => map?.id === value.map?.id) === i)
}

function weightDims(weights: Value): readonly number[] {
  if (weights.computed) {
    throw new InputError(
      'Its second input is computed by the network; Bankwise needs fixed weights.',
    )
  }
  return weights.dims
}

function imageShape({ dims }: Value): Shape {
  if (dims.length !== 3 && dims.length !== 4) {
    throw new InputError(`Its input [${dims.join(', ')}] must have one or two spatial axes.`)
  }
  const height = dims.length === 4 ? dims[2]! : 1
  return { batch: dims[0]!, channels: dims[1]!, height, width: dims.at(-1)! }
}

function matrixOf(dims: readonly number[]): Shape {
  return matrixShape(product(dims.slice(0, -1)), dims.at(-1) ?? 1)
}

function image(map: FeatureMap, like: Value): Value {
  const { batch, channels, height, width } = map.shape
  const spatial = like.dims.length === 4 ? [height, width] : [width]
  return { dims: [batch, channels, ...spatial], map, computed: true }
}
