import { groupBy } from '../../sim/base/group-by'
import { shortLayerName } from '../../sim/workload/names'

interface NamedLayer {
  readonly name: string
  readonly kind: string
}

/** One layer, as several runs have it. */
export interface PairedLayer {
  /** Unique among the pairs, and the same whichever runs are paired. */
  readonly key: string
  readonly name: string
  /** Its short name, with as much more as tells it from the others. */
  readonly label: string
  /** Its index in each run, or `null` where the run lacks it. */
  readonly indices: readonly (number | null)[]
}

/**
 * The key of each layer of a run. Layers of one name and kind pair in their order, but only with a
 * run that has as many of them: otherwise nothing says which is which.
 */
function listKeys(layers: readonly NamedLayer[]): string[] {
  const keys: string[] = []
  const namesakes = groupBy([...layers.entries()], ([, { name, kind }]) => `${kind} ${name}`)
  for (const [name, all] of namesakes)
    all.forEach(([index], turn) => (keys[index] = `${turn + 1}/${all.length} ${name}`))
  return keys
}

/** Adds a run's keys to an order. One that is new goes behind the known one that it follows. */
function mergeKeys(order: readonly string[], keys: readonly string[]): string[] {
  const followers = new Map(order.map((key) => [key, [] as string[]]))
  const leading: string[] = []
  let open = leading
  for (const key of keys) {
    const known = followers.get(key)
    if (known) open = known
    else open.push(key)
  }
  return [...leading, ...order.flatMap((key) => [key, ...followers.get(key)!])]
}

function listLabels(names: readonly string[]): string[] {
  const labels: string[] = []
  for (const [short, alike] of groupBy([...names.entries()], ([, name]) => shortLayerName(name))) {
    const byName = groupBy(alike, ([, name]) => name)
    for (const [name, same] of byName) {
      const base = byName.size > 1 ? name : short
      same.forEach(([index], turn) => {
        labels[index] = same.length > 1 ? `${base} (${turn + 1})` : base
      })
    }
  }
  return labels
}

/** Pairs the layers of some runs by name and kind. Each layer of each run is in exactly one pair. */
export function pairLayers(runs: readonly (readonly NamedLayer[])[]): PairedLayer[] {
  const keys = runs.map(listKeys)
  const places = keys.map((own) => new Map(own.map((key, index) => [key, index])))
  const pairs = keys.reduce(mergeKeys, []).map((key) => {
    const indices = places.map((own) => own.get(key) ?? null)
    const owner = indices.findIndex((index) => index !== null)
    return { key, name: runs[owner]![indices[owner]!]!.name, indices }
  })
  const labels = listLabels(pairs.map(({ name }) => name))
  return pairs.map((pair, index) => ({ ...pair, label: labels[index]! }))
}
