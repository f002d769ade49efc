import { atField, FieldError, InputError } from '../../base/errors'
import { product } from '../../base/math'
import { suggest } from '../../base/registry'
import {
  shapeToDims,
  countElements,
  kernelElements,
  type Layer,
  type Network,
  type Shape,
  sourceShape,
  countWeights,
} from '../network'
import { shortLayerName } from '../names'
import { below, type View } from '../view'
import { fileSource, fitToMap, fitToWeights } from './fit'
import { type PackedMask, unpack } from './mask'
import {
  type DensitySettings,
  layerEntries,
  type MaskedTensor,
  ofLayer,
  parseDensity,
  wantsFileZeros,
} from './settings'
import { readDensity, type MaskSource, NO_SPARSITY, type Sparsity } from './sparsity'

/** The mask that a value stands for, if it is the reference to one. */
export type MaskFinder = (value: unknown) => PackedMask | undefined

/** Lays densities over those that a network has. Later ones win. */
export class SparsityBuilder {
  private readonly weights: Map<number, MaskSource>
  private readonly maps: Map<number, MaskSource>
  private readonly writers: Map<number, Layer>
  /** The layer that has given each feature map a value of its own. */
  private readonly givers = new Map<number, string>()

  constructor(
    private readonly layers: readonly Layer[],
    private readonly before: Sparsity = NO_SPARSITY,
    private readonly settings: DensitySettings = {},
    private readonly findMask: MaskFinder = () => undefined,
  ) {
    const mapOf = (sources: Sparsity['weights']): Map<number, MaskSource> =>
      new Map(Object.entries(sources).map(([key, source]) => [Number(key), source!]))
    this.weights = mapOf(before.weights)
    this.maps = mapOf(before.maps)
    this.writers = new Map(layers.map((layer) => [layer.target, layer]))
  }

  setAllWeights(source: (layer: Layer, index: number) => MaskSource): void {
    this.layers.forEach((layer, index) => {
      if (countWeights(layer) > 0) this.weights.set(layer.target, source(layer, index))
    })
  }

  /** All but the image, which is what the first layer reads. */
  setAllActivations(source: MaskSource): void {
    const image = mapSizes(this.layers.slice(0, 1))
    for (const map of mapSizes(this.layers).keys()) {
      if (this.writers.has(map) || !image.has(map)) this.maps.set(map, source)
    }
  }

  setLayer(layer: Layer, given: unknown): void {
    try {
      for (const [tensor, value] of layerEntries(given)) {
        atField([tensor], () => this.set(layer, tensor, value))
      }
    } catch (error) {
      throw ofLayer(layer.name, error)
    }
  }

  /** Nothing, if all is dense. A file is listed even if it has no zeros, so that results say so. */
  finish(): { sparsity?: Sparsity } {
    const listed = (sources: Map<number, MaskSource>): [number, MaskSource][] =>
      [...sources].filter(([, source]) => source.kind === 'file' || readDensity(source) < 1)
    const weights = listed(this.weights)
    const maps = listed(this.maps)
    if (weights.length + maps.length === 0) return {}
    const sizes = mapSizes(this.layers)
    const sized = maps.map(
      ([map, source]) => [map, { ...source, elements: sizes.get(map)! }] as const,
    )
    const seed = this.settings.seed ?? this.before.seed
    return {
      sparsity: { seed, weights: Object.fromEntries(weights), maps: Object.fromEntries(sized) },
    }
  }

  private set(layer: Layer, tensor: MaskedTensor, value: unknown): void {
    const packed = this.findMask(value)
    if (tensor === 'weights') {
      if (countWeights(layer) === 0) {
        const tied = kernelElements(layer) > 0 && this.layers[layer.tiedTo ?? -1]
        throw new InputError(
          tied ? `Its weights are those of "${tied.name}".` : 'It has no weights.',
        )
      }
      this.weights.set(
        layer.target,
        packed ? fitToWeights(packed, layer) : parseDensity(value, true),
      )
      return
    }
    const map = tensor === 'output' ? layer.target : inputMap(layer)
    const giver = this.givers.get(map)
    if (giver !== undefined) throw new InputError(`Layer "${giver}" sets the same feature map.`)
    this.givers.set(map, layer.name)
    const shape: Shape = this.writers.get(map)?.output ?? layer.input
    const { axes } = this.settings
    this.maps.set(map, packed ? fitToMap(packed, shape, axes) : parseDensity(value, false))
  }
}

function inputMap({ sources: [source, other] }: Layer): number {
  if (typeof source === 'number' && other === undefined) return source
  throw new InputError(
    'Its input is not one whole feature map. Set the output of the layers that it reads.',
  )
}

/** The elements of each feature map that these layers read or write. */
function mapSizes(layers: readonly Layer[]): Map<number, number> {
  const sizes = new Map<number, number>()
  const visit = (view: View, dims: readonly number[]): void => {
    if (typeof view === 'number') sizes.set(view, product(dims))
    else for (const part of below(view)) visit(part.of, part.dims)
  }
  for (const layer of layers) {
    layer.sources.forEach((view, index) => visit(view, shapeToDims(sourceShape(layer, index))))
    if (layer.multiplier !== undefined) visit(layer.multiplier, [kernelElements(layer)])
    sizes.set(layer.target, countElements(layer.output))
  }
  return sizes
}

/** As `inspect` shows it, and as its file has it. */
function listLayerNames({ name }: Layer): string[] {
  return [...new Set([shortLayerName(name), name])]
}

/** A network under an experiment's densities. Layers that it does not have are passed over. */
export function withDensity(
  network: Network,
  settings: DensitySettings,
  findMask?: MaskFinder,
): Network {
  const { sparsity: own, ...dense } = network
  const builder = new SparsityBuilder(network.layers, own, settings, findMask)
  const { weights = null, activations = null } = settings
  if (wantsFileZeros(weights)) {
    if (!Object.values(own?.weights ?? {}).some((source) => source!.kind === 'file')) {
      throw new FieldError(
        ['weights'],
        `${network.name} was not read from an ONNX file with its zeros.`,
      )
    }
  } else if (weights !== null) {
    const source = atField(['weights'], () => parseDensity(weights, true))
    builder.setAllWeights(() => source)
  }
  if (activations !== null) {
    builder.setAllActivations(atField(['activations'], () => parseDensity(activations, false)))
  }
  const given = new Map(Object.entries(settings.layers ?? {}))
  for (const layer of network.layers) {
    for (const name of listLayerNames(layer).filter((each) => given.has(each))) {
      atField(['layers', name], () => builder.setLayer(layer, given.get(name)))
    }
  }
  return { ...dense, ...builder.finish() }
}

/** A misspelt layer would otherwise stay dense without a word. */
export function requireLayers(networks: readonly Network[], { layers }: DensitySettings): void {
  const known = new Set(networks.flatMap((network) => network.layers.flatMap(listLayerNames)))
  const unknown = Object.keys(layers ?? {}).find((name) => !known.has(name))
  if (unknown === undefined) return
  throw new FieldError(
    ['layers', unknown],
    `No layer is named "${unknown}".${suggest(unknown, [...known])}`,
  )
}

/** A network with the real zeros of its weights, as `readWeightMasks` gives them. */
export function withFileZeros(
  network: Network,
  file: string,
  masks: readonly (string | null)[],
): Network {
  const builder = new SparsityBuilder(network.layers, network.sparsity)
  builder.setAllWeights((layer, index) =>
    fileSource(file, unpack(masks[index] ?? '', countWeights(layer))),
  )
  return { ...network, ...builder.finish() }
}
