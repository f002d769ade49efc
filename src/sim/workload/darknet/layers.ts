import { InputError } from '../../base/errors'
import type { NetworkBuilder, Windows } from '../builder'
import { describeDims, type Window } from '../network'
import { concat, flattened, type Operand, reshape, dimsToShape, slice, transpose } from '../operand'
import type { DarknetSection } from './section'

const HEIGHT = 1
const WIDTH = 2
const CHANNELS = 3

type Layer = (section: DarknetSection, from: Operand, builder: NetworkBuilder) => Operand

function strided(section: DarknetSection, window: Omit<Window, 'stride'>): Windows {
  const stride = section.int('stride', 1)
  return {
    vertical: { ...window, stride: section.int('stride_y', stride) },
    horizontal: { ...window, stride: section.int('stride_x', stride) },
  }
}

/** `pad=1` means half the kernel. */
function readPadding(section: DarknetSection, kernel: number): number {
  return section.int('pad', 0) ? Math.floor(kernel / 2) : section.int('padding', 0)
}

function refuse(section: DarknetSection, ...keys: string[]): void {
  const key = keys.find((candidate) => section.int(candidate, 0) !== 0)
  if (key) throw new InputError(`Bankwise does not model ${key}.`)
}

const pool: Layer = (section, from, builder) => {
  refuse(section, 'maxpool_depth', 'antialiasing')
  const kernel = section.int('size', section.int('stride', 1))
  // Here the padding is that of both sides together.
  const padding = section.int('padding', kernel - 1)
  const padBefore = Math.floor(padding / 2)
  const window = { kernel, dilation: 1, padBefore, padAfter: padding - padBefore }
  return builder.pool(section.name, from, strided(section, window))
}

const scaled: Layer = (section, from, builder) =>
  builder.add(section.name, [from, ...section.layers('from')])

export const LAYERS: Record<string, Layer> = {
  convolutional(section, from, builder) {
    refuse(section, 'antialiasing')
    const kernel = section.int('size', 1)
    const dilation = kernel === 1 ? 1 : section.int('dilation', 1)
    const padding = readPadding(section, kernel)
    // Darknet dilates the padding too, and sizes the output as if nothing were dilated.
    const padBefore = padding * dilation
    const padAfter = 2 * padding + (kernel - 1) * (dilation - 1) - padBefore
    const windows = strided(section, { kernel, dilation, padBefore, padAfter })
    const filters = { filters: section.int('filters'), groups: section.int('groups', 1) }
    return builder.conv(section.name, from, windows, filters)
  },
  deconvolutional(section, from, builder) {
    const kernel = section.int('size', 1)
    const padding = readPadding(section, kernel)
    const windows = strided(section, { kernel, dilation: 1, padBefore: padding, padAfter: padding })
    const filters = { filters: section.int('filters'), groups: 1 }
    return builder.transposedConv(section.name, from, windows, filters)
  },
  connected(section, from, builder) {
    const filters = { filters: section.int('output'), groups: 1 }
    return builder.product(section.name, 'fc', flattened(from), filters)
  },
  maxpool: pool,
  local_avgpool: pool,
  avgpool: (section, from, builder) => builder.globalPool(section.name, from),
  upsample(section, from, builder) {
    const { height, width } = dimsToShape(from)
    // A negative stride shrinks the map.
    const stride = section.int('stride', 2)
    const size = (old: number): number => (stride < 0 ? Math.floor(old / -stride) : old * stride)
    return builder.resize(section.name, from, size(height), size(width), 'nearest')
  },
  /** A larger map is sampled, and only the channels that all have are added. */
  shortcut(section, from, builder) {
    const others = section.layers('from').map((other) => sampled(other, from))
    const channels = from.dims[CHANNELS]!
    const shared = Math.min(channels, ...others.map(({ dims }) => dims[CHANNELS]!))
    const terms = [from, ...others].map((term) => part(term, CHANNELS, 0, shared))
    const total = builder.add(section.name, terms)
    if (shared === channels) return total
    return concat([total, part(from, CHANNELS, shared, channels - shared)], CHANNELS)
  },
  scale_channels: scaled,
  sam: scaled,
}

function part(from: Operand, axis: number, start: number, count: number, step = 1): Operand {
  return slice(from, axis, { start, step, count })
}

function sampled(other: Operand, like: Operand): Operand {
  const step = Math.floor(other.dims[WIDTH]! / like.dims[WIDTH]!)
  if (step < 1) {
    throw new InputError(
      `It adds a smaller map, ${describeDims(other.dims)}, to ${describeDims(like.dims)}.`,
    )
  }
  return [HEIGHT, WIDTH].reduce((map, axis) => part(map, axis, 0, like.dims[axis]!, step), other)
}

/** Each block of pixels becomes channels, or the reverse. */
function reorg(section: DarknetSection, from: Operand): Operand {
  const { height, width, channels } = dimsToShape(from)
  const side = section.int('stride', 1)
  const reverse = section.int('reverse', 0) !== 0
  const parts = reverse ? [channels / side ** 2] : [height / side, width / side]
  if (side < 1 || !parts.every(Number.isInteger)) {
    throw new InputError(`A stride of ${side} does not divide ${describeDims(from.dims)}.`)
  }
  const [rows, columns] = parts as [number, number]
  const blocks = reverse
    ? [height, width, side, side * rows]
    : [rows, side, columns, side * channels]
  const dims = reverse
    ? [1, height * side, width * side, rows]
    : [1, rows, columns, channels * side ** 2]
  return reshape(transpose(reshape(from, blocks), [0, 2, 1, 3]), dims)
}

export const VIEWS: Record<string, (section: DarknetSection, from: Operand) => Operand> = {
  route(section) {
    const groups = section.int('groups', 1)
    const group = section.int('group_id', 0)
    const parts = section.layers('layers').map((layer) => {
      const count = layer.dims[CHANNELS]! / groups
      if (!Number.isInteger(count)) {
        throw new InputError(`${groups} groups do not divide ${layer.dims[CHANNELS]} channels.`)
      }
      return part(layer, CHANNELS, group * count, count)
    })
    return concat(parts, CHANNELS)
  },
  reorg,
  reorg3d: reorg,
  /** Outside training, a crop takes the middle. */
  crop(section, from) {
    const middle = (map: Operand, axis: number, count: number): Operand =>
      part(map, axis, Math.floor((map.dims[axis]! - count) / 2), count)
    const rows = middle(from, HEIGHT, section.int('crop_height', 1))
    return middle(rows, WIDTH, section.int('crop_width', 1))
  },
}

/** Activations, normalisations, losses and detection heads. They keep their input's shape. */
export const FOLDED = new Set(
  `activation logistic softmax dropout batchnorm normalization l2norm cost contrastive region yolo
  gaussian_yolo detection iseg empty silence`.split(/\s+/),
)
