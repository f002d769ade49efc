import type { Network } from '../network'
import { type MaskSource, NO_SPARSITY } from '../sparsity/sparsity'

function written(source: MaskSource | undefined): number | string | undefined {
  return source?.kind === 'structured' ? `${source.kept}:${source.of}` : source?.density
}

/** The `density` of each layer's entry. An input of the network goes with its first reader. */
export function densityFields({ layers, sparsity = NO_SPARSITY }: Network): unknown[] {
  const given = new Set(layers.map(({ target }) => target))
  return layers.map(({ target, sources: [source, other] }) => {
    const first = typeof source === 'number' && other === undefined && !given.has(source)
    if (first) given.add(source)
    const weights = written(sparsity.weights[target])
    const input = first ? written(sparsity.maps[source]) : undefined
    const output = written(sparsity.maps[target])
    return (input ?? output) === undefined ? weights : { weights, input, output }
  })
}

/** YAML holds no masks. */
export function lostMasks({ sparsity = NO_SPARSITY }: Network): string[] {
  return Object.values(sparsity.weights).some((source) => source?.kind === 'file')
    ? ['The real zeros of its weights are replaced by random ones of the same density.']
    : []
}
