import { InputError } from '../../base/errors'
import { product } from '../../base/math'
import { shapeToDims, type Layer, type Shape } from '../network'
import { countNonZeros, type Mask, pack, type PackedMask, transposedMask, unpack } from './mask'
import type { AxisOrder } from './settings'
import type { MaskSource } from './sparsity'

export function fileSource(file: string, mask: Mask): MaskSource {
  return { kind: 'file', file, density: countNonZeros(mask) / mask.length, bits: pack(mask) }
}

/** Axes of size 1 may be left out. */
function fits({ dims }: PackedMask, wanted: readonly number[]): boolean {
  const real = (all: readonly number[]): string => all.filter((size) => size !== 1).join()
  return real(dims) === real(wanted)
}

function misfit({ file, dims }: PackedMask, what: string, wanted: string[]): InputError {
  return new InputError(
    `The mask ${file} has the shape (${dims.join(', ')}), but ${what} is ${wanted.join(' or ')}.`,
  )
}

/** A mask of a feature map. Where both orders fit, an image has its channels first, and a matrix last. */
export function fitToMap(packed: PackedMask, shape: Shape, axes?: AxisOrder): MaskSource {
  const { batch, height, width, channels } = shape
  const dims = { nchw: [batch, channels, height, width], nhwc: shapeToDims(shape) }
  const orders: AxisOrder[] = axes ? [axes] : width > 1 ? ['nchw', 'nhwc'] : ['nhwc', 'nchw']
  const order = orders.find((each) => fits(packed, dims[each]))
  if (!order) {
    const wanted = orders.map((each) => `(${dims[each].join(', ')}) as ${each.toUpperCase()}`)
    throw misfit(packed, 'the feature map', wanted)
  }
  const mask = unpack(packed.bits, product(packed.dims))
  const file = `${packed.file} as ${order.toUpperCase()}`
  return fileSource(file, order === 'nhwc' ? mask : transposedMask(mask, dims.nchw, [0, 2, 3, 1]))
}

/** A mask of weights in the shape that PyTorch and ONNX give them. */
export function fitToWeights(packed: PackedMask, layer: Layer): MaskSource {
  const { input, output, groups, vertical, horizontal, transposed } = layer
  const channels = input.channels / groups
  const filters = output.channels / groups
  const kernel = [vertical.kernel, horizontal.kernel]
  const dims = transposed
    ? [input.channels, filters, ...kernel]
    : [output.channels, channels, ...kernel]
  if (!fits(packed, dims)) throw misfit(packed, 'the kernel', [`(${dims.join(', ')})`])
  const mask = unpack(packed.bits, product(dims))
  const byGroup = [groups, channels, filters, product(kernel)]
  return fileSource(packed.file, transposed ? transposedMask(mask, byGroup, [0, 2, 1, 3]) : mask)
}
