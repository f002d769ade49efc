import { product } from '../base/math'
import type { Widths } from '../chip/accelerator'
import { perAxis, wholeAxis } from '../plan/boxes'
import { below, type View } from '../workload/view'
import { type Access, listExtents, type LayerAccesses } from './access'
import { type Embedding, findEmbeddings } from './through-view'

/** The access in whose shape a feature map is stored, and where in it that map lies. */
export interface Home {
  readonly owner: Access
  readonly embed: Embedding
}

export function listReads({ inputs, weight, addend }: LayerAccesses): Access[] {
  return [...inputs, weight, addend].filter((access) => access !== undefined)
}

/**
 * A feature map has one layout: that of the first reader that takes it whole, and joins it only
 * with maps that have none yet. Failing that it has its writer's, or as a network input is one block.
 */
export function assignHomes(layers: readonly LayerAccesses[]): Map<number, Home> {
  const homes = new Map<number, Home>()
  const claim = (owner: Access): void => {
    const embeddings = [...(findEmbeddings(owner.view) ?? [])]
    if (embeddings.some(([map]) => homes.has(map))) return
    for (const [map, embed] of embeddings) homes.set(map, { owner, embed })
  }
  const claimBlocks = (view: View, elements: number, bits: Widths): void => {
    if (typeof view === 'number') return claim(block(view, elements, bits))
    for (const { of, dims } of below(view)) claimBlocks(of, product(dims), bits)
  }
  const reads = layers.flatMap(listReads)
  reads.forEach(claim)
  for (const { output } of layers) if (output) claim(output)
  for (const { view, grid, bits } of reads) claimBlocks(view, product(listExtents(grid)), bits)
  return homes
}

function block(map: number, elements: number, bits: Widths): Access {
  const grid = perAxis((axis) => wholeAxis(axis === 'channels' ? elements : 1))
  return { view: map, tensor: 'input', bits, grid, order: [] }
}
