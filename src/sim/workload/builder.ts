import { InputError } from '../base/errors'
import { grouped } from '../base/math'
import {
  describeShape,
  elementsOf,
  type Layer,
  type LayerKind,
  macsOf,
  POINT_WINDOW,
  reachOf,
  sameShape,
  type Shape,
  type Window,
} from './network'

export const MAX_LAYERS = 10_000
export const MAX_DIMENSION = 2 ** 24
export const MAX_KERNEL = 4096

/** A feature map, in the shape that its next reader sees. */
export interface FeatureMap {
  readonly id: number
  readonly shape: Shape
}

export interface Windows {
  readonly vertical: Window
  readonly horizontal: Window
}

const POINT: Windows = { vertical: POINT_WINDOW, horizontal: POINT_WINDOW }

export function matrixShape(rows: number, columns: number): Shape {
  return { batch: 1, height: rows, width: 1, channels: columns }
}

export function reshaped(map: FeatureMap, shape: Shape): FeatureMap {
  if (elementsOf(shape) !== elementsOf(map.shape)) {
    throw new InputError(
      `Its input is ${describeShape(map.shape)}, which cannot be read as ${describeShape(shape)}.`,
    )
  }
  return { id: map.id, shape }
}

/** Derives output shapes and checks each layer, for the readers of every format. */
export class NetworkBuilder {
  readonly layers: Layer[] = []
  private maps = 0
  private macs = 0

  /** A feature map that no layer has written so far. */
  newMap(shape: Shape): FeatureMap {
    return { id: this.maps++, shape }
  }

  conv(
    name: string,
    from: FeatureMap,
    windows: Windows,
    filters: number,
    groups: number,
  ): FeatureMap {
    const { channels } = from.shape
    if (channels % groups !== 0 || filters % groups !== 0) {
      throw new InputError(
        `${groups} groups must divide both its ${channels} input channels and its ${filters} filters.`,
      )
    }
    return this.append(name, 'conv', [from], windows, filters, groups)
  }

  product(name: string, kind: 'fc' | 'matmul', from: FeatureMap, columns: number): FeatureMap {
    return this.append(name, kind, [from], POINT, columns, 1)
  }

  pool(name: string, from: FeatureMap, windows: Windows): FeatureMap {
    return this.append(name, 'pool', [from], windows, from.shape.channels, from.shape.channels)
  }

  globalPool(name: string, from: FeatureMap): FeatureMap {
    return this.pool(name, from, {
      vertical: { ...POINT_WINDOW, kernel: from.shape.height },
      horizontal: { ...POINT_WINDOW, kernel: from.shape.width },
    })
  }

  add(name: string, terms: readonly FeatureMap[]): FeatureMap {
    const [first, ...others] = terms
    if (!first || others.length === 0) throw new InputError('An addition needs two or more inputs.')
    const odd = others.find(({ shape }) => !sameShape(shape, first.shape))
    if (odd) {
      throw new InputError(
        `Its inputs differ in shape: ${describeShape(first.shape)} and ${describeShape(odd.shape)}.`,
      )
    }
    return this.append(name, 'add', terms, POINT, first.shape.channels, first.shape.channels)
  }

  private append(
    name: string,
    kind: LayerKind,
    from: readonly FeatureMap[],
    { vertical, horizontal }: Windows,
    channels: number,
    groups: number,
  ): FeatureMap {
    if (this.layers.length === MAX_LAYERS) {
      throw new InputError(`A network may have ${grouped(MAX_LAYERS)} layers at most.`)
    }
    const input = checked(from[0]!.shape)
    const height = outputSize(input.height, vertical, 'height')
    const width = outputSize(input.width, horizontal, 'width')
    const output = checked({ batch: input.batch, height, width, channels })
    const map = this.newMap(output)
    const sources = from.map(({ id }) => id)
    const layer = {
      name,
      kind,
      sources,
      target: map.id,
      input,
      output,
      vertical,
      horizontal,
      groups,
    }
    this.macs += macsOf(layer)
    if (!Number.isSafeInteger(this.macs)) {
      throw new InputError('The network has more than 2^53 MACs, which cannot be counted exactly.')
    }
    this.layers.push(layer)
    return map
  }
}

function checked(shape: Shape): Shape {
  const sizes = [shape.batch, shape.height, shape.width, shape.channels]
  if (!sizes.every((size) => Number.isInteger(size) && size >= 1 && size <= MAX_DIMENSION)) {
    throw new InputError(
      `It has the shape ${describeShape(shape)}; each size must be from 1 to ${grouped(MAX_DIMENSION)}.`,
    )
  }
  return shape
}

function outputSize(size: number, window: Window, axis: string): number {
  const { kernel, stride, dilation, padBefore, padAfter } = window
  if (Math.min(kernel, stride, dilation) < 1 || Math.min(padBefore, padAfter) < 0) {
    throw new InputError('Kernel, stride and dilation must be 1 or more, and padding 0 or more.')
  }
  if (kernel > MAX_KERNEL) {
    throw new InputError(`A kernel may be ${grouped(MAX_KERNEL)} high or wide at most.`)
  }
  const padded = size + padBefore + padAfter
  if (reachOf(window) > padded) {
    throw new InputError(
      `Its kernel spans ${reachOf(window)}, more than the padded input's ${axis} of ${padded}.`,
    )
  }
  return Math.floor((padded - reachOf(window)) / stride) + 1
}
