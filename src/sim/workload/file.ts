import type { OpenDimensions } from './dimensions'
import { plainName } from './names'
import type { Dimensions, Network } from './network'
import { withDimensions } from './options'

export type Graph = Pick<Network, 'layers' | 'skipped' | 'notes' | 'sparsity'>

/** A network's file, parsed, before its open dimensions have sizes. */
export interface NetworkFile {
  /** Only if the file gives one. */
  readonly name?: string
  readonly dimensions: OpenDimensions
  read(given: Dimensions): Graph
}

/** A network is named by its file and by the sizes that it was given. */
export function instantiateNetwork(
  file: NetworkFile,
  fileName: string,
  given: Dimensions = {},
): Network {
  const stem = fileName.replace(/^.*[\\/]/s, '').replace(/(?<=.)\.[^.]*$/s, '')
  const name = withDimensions(file.name ?? plainName(stem, 'network'), given)
  return { kind: 'network', name, ...file.read(given) }
}

/** Why a node of a file is no layer. */
export const SKIPS = {
  folded: 'folded into the layer beside it',
  view: 'a view of the same data',
  constant: 'known before the network runs',
  lookup: 'what it looks up is read as an input of the network',
  unshaped: 'its shape is not known before the network runs',
  unknown: 'unknown, and taken for an activation: the file gives it the shape of its only input',
} as const
