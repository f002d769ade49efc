import { InputError } from '../../base/errors'
import { grouped, mean, sum } from '../../base/math'
import { MAX_MASK_ELEMENTS, MAX_SPARSE_ACTIVATIONS, MAX_SPARSE_WEIGHTS } from '../limits'
import { kernelElements, type Layer, type Network } from '../network'
import { words } from '../trace/random'
import type { Tensor } from '../tensor'
import { mapsIn, type View } from '../view'
import { countNonZeros, type Mask, unpack } from './mask'
import { randomMask, structuredMask } from './seeded'
import { readDensity, type MaskSource, NO_SPARSITY, type Sparsity } from './sparsity'
import { maskThrough } from './through-view'

/** The zeros of a network at one batch size, element by element. `undefined` stands for none. */
export class Masks {
  private readonly sparsity: Sparsity
  private readonly maps = new Map<number, Mask>()
  private readonly weightCounts = new Map<Layer, number>()

  constructor(
    private readonly network: Network,
    private readonly batch: number,
  ) {
    this.sparsity = network.sparsity ?? NO_SPARSITY
  }

  /** For each of a layer's tensors, the sources of the masks that it is made of. */
  sourcesOf(layer: Layer): Record<Tensor, (MaskSource | undefined)[]> {
    const { weights, maps } = this.sparsity
    const under = (view: View): (MaskSource | undefined)[] => mapsIn(view).map((map) => maps[map])
    const { sources, multiplier, target } = layer
    return {
      input: sources.flatMap(under),
      weight:
        multiplier === undefined
          ? [weights[this.findWeightOwner(layer).target]]
          : under(multiplier),
      output: under(target),
    }
  }

  /** Estimates, for which no mask is made. */
  densitiesOf(layer: Layer): Record<Tensor, number> {
    const { input, weight, output } = this.sourcesOf(layer)
    const density = (sources: typeof input): number => mean(sources.map(readDensity))
    return { input: density(input), weight: density(weight), output: density(output) }
  }

  requireWithinLimits(): void {
    const { layers } = this.network
    const check = (elements: number, limit: number, what: string): void => {
      if (elements <= limit) return
      throw new InputError(
        `A sparse layout follows every element, and ${what} ${grouped(elements)}; the limit is ${grouped(limit)}. Leave some layers dense, or use fewer.`,
      )
    }
    const pruned = layers.filter(({ target }) => readDensity(this.sparsity.weights[target]) < 1)
    for (const layer of pruned) {
      check(kernelElements(layer), MAX_MASK_ELEMENTS, `the weights of layer "${layer.name}" have`)
    }
    check(sum(pruned.map(kernelElements)), MAX_SPARSE_WEIGHTS, 'the sparse weights have')
    const activations = sum(Object.values(this.sparsity.maps).map((map) => map!.elements))
    check(this.batch * activations, MAX_SPARSE_ACTIVATIONS, 'the sparse feature maps have')
  }

  /** By filter, channel and tap. Weights are many, so the mask is made anew and not kept. */
  ofWeights(user: Layer): Mask | undefined {
    const layer = this.findWeightOwner(user)
    const source = this.sparsity.weights[layer.target]
    if (!source || readDensity(source) === 1) return undefined
    const { input, output, groups, vertical, horizontal } = layer
    const dims = [
      output.channels,
      input.channels / groups,
      vertical.kernel * horizontal.kernel,
    ] as const
    const mask = this.make(source, dims, 2 * layer.target)
    this.weightCounts.set(layer, countNonZeros(mask))
    return mask
  }

  nonZeroWeights(user: Layer): number {
    const layer = this.findWeightOwner(user)
    if (!this.weightCounts.has(layer)) this.ofWeights(layer)
    return this.weightCounts.get(layer) ?? kernelElements(layer)
  }

  /** The view must be one of all the images. */
  ofView(view: View): Mask | undefined {
    return maskThrough(view, (map) => this.ofMap(map))
  }

  /** A file's mask serves every image. */
  private ofMap(map: number): Mask | undefined {
    const source = this.sparsity.maps[map]
    if (!source || readDensity(source) === 1) return undefined
    let mask = this.maps.get(map)
    if (!mask) {
      const { elements } = source
      const drawn = this.make(
        source,
        [source.kind === 'file' ? 1 : this.batch, elements, 1],
        2 * map + 1,
      )
      mask = new Uint8Array(this.batch * elements)
      for (let at = 0; at < mask.length; at += drawn.length) mask.set(drawn, at)
      this.maps.set(map, mask)
    }
    return mask
  }

  private make(source: MaskSource, dims: readonly [number, number, number], tensor: number): Mask {
    const elements = dims[0] * dims[1] * dims[2]
    const seed = words(words(this.sparsity.seed)() + tensor)()
    if (source.kind === 'file') return unpack(source.bits, elements)
    return source.kind === 'seeded'
      ? randomMask(elements, source.density, seed)
      : structuredMask(dims, source, seed)
  }

  private findWeightOwner(layer: Layer): Layer {
    return this.network.layers[layer.tiedTo ?? -1] ?? layer
  }
}
