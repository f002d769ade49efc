import { groupBy } from '../../base/group-by'
import { doesMacs, type Layer, type Network, listViews } from '../network'
import { type Tensor } from '../tensor'
import { mapsIn } from '../view'
import type { Masks } from './masks'
import { readDensity, type MaskSource } from './sparsity'

function percent(density: number): string {
  return `${Number((100 * density).toPrecision(4))}%`
}

function describeOrigin(source: MaskSource): string {
  if (source.kind === 'structured') return `${source.kept}:${source.of}`
  return source.kind === 'seeded' ? 'random' : `from ${source.file}`
}

function describe(sources: readonly MaskSource[], origin: string): string {
  const densities = sources.map(readDensity).sort((a, b) => a - b)
  const range = [...new Set([densities[0]!, densities.at(-1)!].map(percent))].join(' to ')
  return `${origin}, ${range} non-zero`
}

/** Where the zeros of each of a layer's tensors come from. A dense one is left out. */
export function layerMasks(masks: Masks, layer: Layer): Partial<Record<Tensor, string>> {
  const described = Object.entries(masks.sourcesOf(layer)).flatMap(([tensor, sources]) => {
    const texts = sources.map((source) =>
      source ? describe([source], describeOrigin(source)) : 'dense',
    )
    return sources.some(Boolean) ? [[tensor, [...new Set(texts)].join('; ')] as const] : []
  })
  return Object.fromEntries(described)
}

const LISTED_ORIGINS = 4

function summary(all: readonly (MaskSource | undefined)[]): string {
  const sparse = all.filter((source) => source !== undefined)
  const many = new Set(sparse.map(describeOrigin)).size > LISTED_ORIGINS
  const groups = groupBy(sparse, (source) =>
    many && source.kind === 'file' ? 'from files' : describeOrigin(source),
  )
  const parts = [...groups].map(
    ([origin, sources]) => `${describe(sources, origin)} (${sources.length})`,
  )
  const dense = all.length - sparse.length
  return [...parts, ...(dense > 0 ? [`dense (${dense})`] : [])].join('; ') || 'none'
}

/** What a result says of the zeros that it was given. */
export function describeSparsity({ layers, sparsity }: Network): string | undefined {
  if (!sparsity) return undefined
  const owners = layers.filter(
    (l) => doesMacs(l) && l.multiplier === undefined && l.tiedTo === undefined,
  )
  const weights = owners.map(({ target }) => sparsity.weights[target])
  const used = new Set(
    layers.flatMap((layer) => [...listViews(layer).flatMap(mapsIn), layer.target]),
  )
  const maps = [...used].map((map) => sparsity.maps[map])
  const seeded = [...weights, ...maps].some((source) => source && source.kind !== 'file')
  return `Weight tensors: ${summary(weights)}. Feature maps: ${summary(maps)}.${seeded ? ` The seed is ${sparsity.seed}.` : ''}`
}
