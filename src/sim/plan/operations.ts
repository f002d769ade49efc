import { groupBy } from '../base/group-by'
import { shapeToDims, doesMacs, type Layer, type Network, listViews } from '../workload/network'
import { mapsIn, type View } from '../workload/view'
import { fusedNest, type Nest, type NestSettings, buildNest } from './nest'

/** A layer as it runs. */
export interface Operation {
  readonly layer: Layer
  /** The pooling or addition that it also does. */
  readonly fused?: Layer
  /** Whether an earlier layer has done it. */
  readonly absorbed?: true
}

/** For the index of a layer, the index of the one that is fused into it. */
export type Fusions = ReadonlyMap<number, number>

export function findTargetMap({ layer, fused }: Operation): number {
  return (fused ?? layer).target
}

/** The other term of a fused addition. */
export function findAddend({ layer, fused }: Operation): View | undefined {
  return fused?.kind === 'add' ? fused.sources.find((view) => view !== layer.target) : undefined
}

export function viewsRead(operation: Operation): View[] {
  const addend = findAddend(operation)
  if (operation.absorbed) return []
  return [...listViews(operation.layer), ...(addend === undefined ? [] : [addend])]
}

function poolsInPlace(host: Layer, pool: Layer): boolean {
  const isGlobal = pool.output.height * pool.output.width === 1
  const sameShape = shapeToDims(pool.input).join() === shapeToDims(host.output).join()
  return host.kind === 'conv' && !host.transposed && sameShape && !isGlobal
}

/**
 * A pooling, or an addition of two whole maps, can be done by the layer that writes the last of its
 * sources, if that one does MACs and nothing else reads its output.
 */
export function possibleFusions({ layers, isolated }: Network): Fusions {
  const fusions = new Map<number, number>()
  if (isolated) return fusions
  const writers = new Map(layers.map(({ target }, index) => [target, index]))
  const reads = groupBy(layers.flatMap(listViews).flatMap(mapsIn), (map) => map)
  layers.forEach((layer, index) => {
    const { kind, sources, broadcast } = layer
    const last = sources
      .flatMap(mapsIn)
      .reduce((most, map) => Math.max(most, writers.get(map) ?? -1), -1)
    const host = layers[last]
    if (!host || !doesMacs(host)) return
    if (!sources.includes(host.target) || reads.get(host.target)!.length > 1) return
    const adds = kind === 'add' && sources.length === 2 && !broadcast
    if (adds || (kind === 'pool' && poolsInPlace(host, layer))) fusions.set(last, index)
  })
  return fusions
}

export function listOperations({ layers }: Network, fusions: Fusions): Operation[] {
  const absorbed = new Set(fusions.values())
  return layers.map((layer, index) => {
    const fused = layers[fusions.get(index) ?? -1]
    if (fused) return { layer, fused }
    return absorbed.has(index) ? { layer, absorbed: true } : { layer }
  })
}

/** A layer without its place in the graph. */
export function fingerprintLayer({
  name,
  target,
  tiedTo,
  sources,
  multiplier,
  ...form
}: Layer): string {
  return JSON.stringify([form, sources.length, multiplier !== undefined])
}

/** Networks repeat their blocks. Equal operations get one nest, by which work on them can be shared. */
export class Nests {
  private readonly byForm = new Map<string, Nest>()

  constructor(private readonly settings: NestSettings) {}

  of({ layer, fused }: Operation): Nest {
    const key = fingerprintLayer(layer) + (fused ? fingerprintLayer(fused) : '')
    let nest = this.byForm.get(key)
    if (!nest) {
      nest = fused ? fusedNest(this.of({ layer }), fused) : buildNest(layer, this.settings)
      this.byForm.set(key, nest)
    }
    return nest
  }
}
