import { InputError } from '../base/errors'
import { grouped, product, sum } from '../base/math'
import { MAX_ALL_VIEW_STEPS, MAX_DIMENSION, MAX_LAYERS } from './limits'
import {
  describeDims,
  shapeToDims,
  type Interpolation,
  INTERPOLATIONS,
  kernelElements,
  type Layer,
  countMacs,
  POINT_WINDOW,
  windowReach,
  type Shape,
  SHAPE_AXES,
  listViews,
  type Window,
} from './network'
import { numbered } from './numbering'
import { asImage, broadcastDims, type Operand, dimsToShape } from './operand'
import { stepsIn } from './view'

export interface Windows {
  readonly vertical: Window
  readonly horizontal: Window
}

export interface Filters {
  readonly filters: number
  readonly groups: number
}

type Draft = Omit<Layer, 'target' | 'output'>

const POINT: Windows = { vertical: POINT_WINDOW, horizontal: POINT_WINDOW }

/** Derives output shapes and checks each layer, for the readers of every format. */
export class NetworkBuilder {
  private readonly layers: Layer[] = []
  private maps = 0
  private macs = 0
  private viewSteps = 0

  get layerCount(): number {
    return this.layers.length
  }

  /** A feature map that no layer writes. */
  newInput(dims: readonly number[]): Operand {
    return { view: this.maps++, dims }
  }

  conv(name: string, from: Operand, windows: Windows, filters: Filters): Operand {
    const draft = this.draft(name, 'conv', from, windows, filters)
    return this.append(draft, { ...sizeAfter(draft, outputSize), channels: filters.filters })
  }

  transposedConv(name: string, from: Operand, windows: Windows, filters: Filters): Operand {
    const draft: Draft = { ...this.draft(name, 'conv', from, windows, filters), transposed: true }
    return this.append(draft, { ...sizeAfter(draft, transposedSize), channels: filters.filters })
  }

  /** Multiplies the channels of each pixel by weights or, given a `multiplier`, by a feature map. */
  product(
    name: string,
    kind: 'fc' | 'matmul',
    from: Operand,
    filters: Filters,
    multiplier?: Operand,
  ): Operand {
    const draft = this.draft(name, kind, from, POINT, filters)
    const size = { channels: filters.filters }
    if (!multiplier) return this.append(draft, size)
    const terms = draft.input.channels / filters.groups
    if (product(multiplier.dims) !== terms * filters.filters) {
      throw new InputError(
        `Its second operand is ${describeDims(multiplier.dims)}, but must hold ${terms} x ${filters.filters} elements.`,
      )
    }
    if (draft.input.batch > 1) {
      throw new InputError('A product of two feature maps has no batch. Count it in the groups.')
    }
    return this.append({ ...draft, multiplier: multiplier.view }, size)
  }

  pool(name: string, from: Operand, windows: Windows): Operand {
    const draft = this.draft(name, 'pool', from, windows)
    return this.append(draft, sizeAfter(draft, outputSize))
  }

  globalPool(name: string, from: Operand): Operand {
    const { height, width } = dimsToShape(from)
    return this.pool(name, from, {
      vertical: { ...POINT_WINDOW, kernel: height },
      horizontal: { ...POINT_WINDOW, kernel: width },
    })
  }

  resize(name: string, from: Operand, height: number, width: number, mode: Interpolation): Operand {
    const input = dimsToShape(from)
    const along = (changed: boolean): Window =>
      changed ? { ...POINT_WINDOW, kernel: INTERPOLATIONS[mode] } : POINT_WINDOW
    const windows = {
      vertical: along(height !== input.height),
      horizontal: along(width !== input.width),
    }
    return this.append(this.draft(name, 'resize', from, windows), { height, width })
  }

  add(name: string, terms: readonly Operand[]): Operand {
    if (terms.length < 2) throw new InputError('An addition needs two or more inputs.')
    const dims = broadcastDims(terms.map((term) => asImage(term).dims))
    return this.elementwise(name, 'add', terms, dimsToShape({ dims }))
  }

  /** Writes an operand out, repeated along those axes of size 1 that are larger in `to`. */
  copy(name: string, from: Operand, to: Shape): Operand {
    const dims = broadcastDims([asImage(from).dims, shapeToDims(to)])
    return this.elementwise(name, 'copy', [from], dimsToShape({ dims }))
  }

  /** Makes the last layer use the weights of an earlier one. */
  tie(earlier: number): void {
    const first = this.layers[earlier]!
    const last = this.layers.at(-1)!
    const form = (layer: Layer): string =>
      [kernelElements(layer), layer.input.channels, layer.output.channels, layer.groups].join()
    if (form(first) !== form(last)) {
      throw new InputError(`It is tied to "${first.name}", whose weights have another shape.`)
    }
    this.layers[this.layers.length - 1] = { ...last, tiedTo: earlier }
  }

  finish(): Layer[] {
    if (this.layers.length === 0) {
      throw new InputError('It has no convolution, matrix product, pooling or addition.')
    }
    return numbered(this.layers)
  }

  private elementwise(
    name: string,
    kind: 'add' | 'copy',
    terms: readonly Operand[],
    input: Shape,
  ): Operand {
    const broadcast = terms.map((term) =>
      SHAPE_AXES.filter((axis) => dimsToShape(term)[axis] < input[axis]),
    )
    if (broadcast.flat().includes('batch')) {
      throw new InputError('An input cannot be repeated along the batch. Reshape it to a height.')
    }
    const sources = terms.map(({ view }) => view)
    const draft = { name, kind, sources, input, ...POINT, groups: input.channels }
    return this.append(broadcast.flat().length > 0 ? { ...draft, broadcast } : draft, {})
  }

  private draft(
    name: string,
    kind: Layer['kind'],
    from: Operand,
    { vertical, horizontal }: Windows,
    filters?: Filters,
  ): Draft {
    const input = checked(dimsToShape(from))
    const groups = filters?.groups ?? input.channels
    if (
      filters &&
      (groups < 1 || input.channels % groups !== 0 || filters.filters % groups !== 0)
    ) {
      throw new InputError(
        `${groups} groups must divide both its ${input.channels} input channels and its ${filters.filters} filters.`,
      )
    }
    return { name, kind, sources: [from.view], input, vertical, horizontal, groups }
  }

  private append(draft: Draft, changes: Partial<Shape>): Operand {
    if (this.layers.length === MAX_LAYERS) {
      throw new InputError(`A network may have ${grouped(MAX_LAYERS)} layers at most.`)
    }
    const layer = { ...draft, target: this.maps++, output: checked({ ...draft.input, ...changes }) }
    this.macs += countMacs(layer)
    if (!Number.isSafeInteger(this.macs)) {
      throw new InputError('The network has more than 2^53 MACs, which cannot be counted exactly.')
    }
    this.viewSteps += sum(listViews(layer).map(stepsIn))
    if (this.viewSteps > MAX_ALL_VIEW_STEPS) {
      throw new InputError(
        `A network may have ${grouped(MAX_ALL_VIEW_STEPS)} slices, transposes and joined parts at most.`,
      )
    }
    this.layers.push(layer)
    return { view: layer.target, dims: shapeToDims(layer.output) }
  }
}

function inRange(value: number, min: number): boolean {
  return Number.isInteger(value) && value >= min && value <= MAX_DIMENSION
}

function checked(shape: Shape): Shape {
  const dims = shapeToDims(shape)
  if (!dims.every((size) => inRange(size, 1)) || !Number.isSafeInteger(product(dims))) {
    throw new InputError(
      `It has the shape ${describeDims(dims)}; each size must be from 1 to ${grouped(MAX_DIMENSION)}, and their product below 2^53.`,
    )
  }
  return shape
}

function sizeAfter(
  { input, vertical, horizontal, transposed }: Draft,
  along: typeof outputSize,
): Pick<Shape, 'height' | 'width'> {
  for (const { kernel, stride, dilation, padBefore, padAfter } of [vertical, horizontal]) {
    const pads = [padBefore, transposed ? Math.abs(padAfter) : padAfter]
    const moves = [kernel, stride, dilation]
    if (!moves.every((move) => inRange(move, 1)) || !pads.every((pad) => inRange(pad, 0))) {
      throw new InputError(
        `Kernel, stride and dilation must be 1 or more, padding 0 or more, and each ${grouped(MAX_DIMENSION)} at most.`,
      )
    }
  }
  return {
    height: along(input.height, vertical, 'height'),
    width: along(input.width, horizontal, 'width'),
  }
}

function outputSize(size: number, window: Window, axis: string): number {
  const padded = size + window.padBefore + window.padAfter
  if (windowReach(window) > padded) {
    throw new InputError(
      `Its kernel spans ${windowReach(window)}, more than the padded input's ${axis} of ${padded}.`,
    )
  }
  return Math.floor((padded - windowReach(window)) / window.stride) + 1
}

function transposedSize(size: number, window: Window): number {
  return (size - 1) * window.stride + windowReach(window) - window.padBefore - window.padAfter
}

/** The window with the padding for a last, partial step, which a size rounded up counts. */
export function roundedUp(window: Window, size: number): Window {
  const spare = size + window.padBefore + window.padAfter - windowReach(window)
  const missing = Math.ceil(spare / window.stride) * window.stride - spare
  return { ...window, padAfter: window.padAfter + Math.max(0, missing) }
}
