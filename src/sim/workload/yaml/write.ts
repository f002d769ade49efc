import { stringify } from 'yaml'
import { groupBy } from '../../base/group-by'
import { sum } from '../../base/math'
import { checkTextSize } from '../../base/text'
import { checkYamlSize } from '../../base/yaml'
import { UniqueNames } from '../names'
import {
  shapeToDims,
  INTERPOLATIONS,
  type Layer,
  type Network,
  type Shape,
  sourceShape,
  listViews,
  type Window,
} from '../network'
import { flattened, dimsToShape } from '../operand'
import { type Around, around, mapsIn, type View } from '../view'
import { densityFields, lostMasks } from './densities'

type Fields = Record<string, unknown>

/** A source as a file gives it, and the shape in which it then arrives. */
interface Written {
  readonly from: unknown
  readonly axis?: number
  readonly via: readonly Fields[]
  readonly dims: readonly number[]
}

/** A network in Bankwise's own format, one layer a line. Reading it gives the same network. */
export function writeYamlNetwork(network: Network): string {
  const writer = new LayerWriter(network.layers)
  const densities = densityFields(network)
  const layers = densities.map((density, index) => ({ ...writer.entry(index), density }))
  const list = (key: string, items: readonly unknown[]): string[] =>
    items.length > 0 ? [`${key}:`, ...items.map((item) => `  - ${inline(item)}`)] : []
  const inputs = [...writer.inputs].map(([name, dims]) => `  ${name}: ${inline(dims)}`)
  const text = [
    `name: ${inline(network.name)}`,
    ...list('notes', [...network.notes, ...lostMasks(network)]),
    ...(inputs.length > 0 ? ['inputs:', ...inputs] : []),
    ...list('layers', layers),
    ...list('skipped', network.skipped),
    '',
  ].join('\n')
  checkTextSize(new TextEncoder().encode(text).length, `As YAML, ${network.name}`)
  checkYamlSize(text, `As YAML, ${network.name}`)
  return text
}

function inline(value: unknown): string {
  return stringify(value, {
    collectionStyle: 'flow',
    flowCollectionPadding: false,
    lineWidth: 0,
    blockQuote: false,
    doubleQuotedAsJSON: true,
    aliasDuplicateObjects: false,
  }).trimEnd()
}

function same(a: readonly number[], b: readonly number[]): boolean {
  return a.join() === b.join()
}

function shapeFields({ batch, ...image }: Shape): Fields {
  return batch > 1 ? { ...image, batch } : image
}

class LayerWriter {
  /** The network inputs that need a name. */
  readonly inputs = new Map<string, readonly number[]>()
  private readonly maps = new Map<number, Written>()
  private readonly names = new UniqueNames()
  private readonly readers: Map<number, number[]>
  private readonly tied: Set<number | undefined>

  constructor(private readonly layers: readonly Layer[]) {
    for (const { name, target, output } of layers) {
      this.names.take(name, name)
      this.maps.set(target, { from: name, via: [], dims: shapeToDims(output) })
    }
    this.readers = groupBy(layers.flatMap(listViews).flatMap(mapsIn), (map) => map)
    this.tied = new Set(layers.map(({ tiedTo }) => tiedTo))
  }

  entry(index: number): Fields {
    const layer = this.layers[index]!
    const { name, kind, tiedTo = index } = layer
    const tie = this.tied.has(tiedTo) ? this.layers[tiedTo]!.name : undefined
    return { name, kind, ...this.listLayerFields(layer, this.layers[index - 1]), tie }
  }

  private listLayerFields(layer: Layer, before: Layer | undefined): Fields {
    const { kind, input: shape, output, multiplier } = layer
    const first = layer.sources[0]!
    const groups = layer.groups > 1 ? layer.groups : undefined
    const inputAs = (dims: readonly number[]): unknown => {
      const source = this.source(first, dims)
      return source === before?.name ? undefined : source
    }
    if (kind === 'add') {
      const terms = layer.sources.map((view, i) =>
        this.source(view, shapeToDims(sourceShape(layer, i))),
      )
      return { input: terms }
    }
    if (kind === 'fc') {
      const dims = typeof first === 'number' ? this.maps.get(first)?.dims : undefined
      const flat =
        dims?.length === 4 && same(flattened({ view: first, dims }).dims, shapeToDims(shape))
      const input = inputAs(flat ? dims : shapeToDims(shape))
      return { input, filters: output.channels, groups, flatten: flat ? undefined : false }
    }
    const input = inputAs(shapeToDims(sourceShape(layer, 0)))
    switch (kind) {
      case 'conv':
        return { input, filters: output.channels, ...windowFields(layer, false), groups }
      case 'pool':
        return { input, ...windowFields(layer, true) }
      case 'matmul': {
        const k = shape.channels / layer.groups
        const n = output.channels / layer.groups
        const by =
          multiplier === undefined ? undefined : this.source(multiplier, [k, layer.groups, n], true)
        return { input, n, groups, by }
      }
      case 'resize': {
        const taps = Math.max(layer.vertical.kernel, layer.horizontal.kernel)
        const [mode] = Object.entries(INTERPOLATIONS).find(([, count]) => count === taps)!
        return { input, size: [output.height, output.width], mode }
      }
      case 'copy':
        return { input, to: layer.broadcast && shapeFields(output) }
    }
  }

  /** With `anyShape`, only the order of the elements matters to the reader. */
  private source(view: View, dims: readonly number[], anyShape = false): unknown {
    const lone = typeof view === 'number' && this.readers.get(view)!.length === 1
    if (lone && !this.maps.has(view) && dims.length === 4) return shapeFields(dimsToShape({ dims }))
    const written = this.written(view, dims)
    return writeSource(anyShape ? written : reshapedTo(written, dims))
  }

  /** `hint` is the shape for a network input that has none yet. */
  private written(view: View, hint: readonly number[]): Written {
    if (typeof view === 'number') return this.maps.get(view) ?? this.newInput(view, hint)
    if (view.kind === 'transpose') {
      const inner = reshapedTo(this.written(view.of, view.dims), view.dims)
      const dims = view.order.map((axis) => view.dims[axis]!)
      return { ...inner, via: [...inner.via, { transpose: view.order }], dims }
    }
    if (view.kind === 'slice') {
      const { start, count, step } = view
      const [inner, axis] = this.along(view.of, view.size, view)
      const slice = { axis, start, count, step: step === 1 ? undefined : step }
      return { ...inner, via: [...inner.via, { slice }], dims: inner.dims.with(axis, count) }
    }
    const [first, axis] = this.along(view.parts[0]!.of, view.parts[0]!.size, view)
    const others = view.parts.slice(1).map(({ of, size }) => {
      const dims = first.dims.with(axis, size)
      return reshapedTo(this.written(of, dims), dims)
    })
    const dims = first.dims.with(axis, sum(view.parts.map(({ size }) => size)))
    return { from: [first, ...others].map(writeSource), axis, via: [], dims }
  }

  /** A view in a shape that has this axis, which is its own shape if that has, and the axis. */
  private along(view: View, size: number, { outer, inner }: Around): [Written, number] {
    const written = this.written(view, [outer, size, inner])
    const axis = written.dims.findLastIndex(
      (extent, index) => extent === size && around(written.dims, index).outer === outer,
    )
    return axis < 0 ? [reshapedTo(written, [outer, size, inner]), 1] : [written, axis]
  }

  private newInput(map: number, dims: readonly number[]): Written {
    const name = this.names.take(`input${this.inputs.size + 1}`, 'input')
    this.inputs.set(name, dims)
    this.maps.set(map, { from: name, via: [], dims })
    return this.maps.get(map)!
  }
}

function reshapedTo(written: Written, dims: readonly number[]): Written {
  if (same(written.dims, dims)) return written
  return { ...written, via: [...written.via, { reshape: dims }], dims }
}

function writeSource({ from, axis, via }: Written): unknown {
  if (via.length === 0 && axis === undefined) return from
  return { from, axis, via: via.length > 0 ? via : undefined }
}

/** A pool's stride is its kernel unless given, and a convolution's is 1. */
function windowFields({ vertical, horizontal, transposed }: Layer, pool: boolean): Fields {
  const pair = (of: (window: Window) => unknown, usual?: unknown): unknown => {
    const both = [of(vertical), of(horizontal)]
    const value = typeof both[0] === 'number' && both[0] === both[1] ? both[0] : both
    return JSON.stringify(value) === JSON.stringify(usual) ? undefined : value
  }
  const kernel = pair((window) => window.kernel)
  return {
    kernel,
    stride: pair((window) => window.stride, pool ? kernel : 1),
    padding: pair(({ padBefore, padAfter }) => {
      const after = Math.max(0, padAfter)
      return padBefore === after ? after : [padBefore, after]
    }, 0),
    dilation: pair((window) => window.dilation, 1),
    transposed,
    outputPadding: pair(({ padAfter }) => Math.max(0, -padAfter), 0),
  }
}
