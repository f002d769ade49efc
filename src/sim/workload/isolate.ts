import { InputError } from '../base/errors'
import type { LayerKind, Network } from './network'

/** The layers of these kinds, each to be laid out alone, as the papers evaluate them. */
export function isolated(network: Network, kinds: readonly LayerKind[]): Network {
  const { layers: all, sparsity, name } = network
  const kept = all.filter(({ kind }) => kinds.includes(kind))
  if (kept.length === 0) throw new InputError(`${name} has no layer of kind ${kinds.join(' or ')}.`)
  // Tied weights become a layer's own.
  const weights = kept.flatMap(({ target, tiedTo = -1 }) => {
    const source = sparsity?.weights[all[tiedTo]?.target ?? target]
    return source ? [[target, source] as const] : []
  })
  return {
    ...network,
    layers: kept.map(({ tiedTo, ...layer }) => layer),
    isolated: true,
    ...(sparsity && { sparsity: { ...sparsity, weights: Object.fromEntries(weights) } }),
    notes: [
      ...network.notes,
      `Only the ${kinds.join(' and ')} layers run, each laid out alone from address 0. None pays for writing in the next one's layout.`,
    ],
  }
}
