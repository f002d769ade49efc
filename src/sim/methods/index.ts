// Each bundled method adds its parts and schemes to the registries. A scheme's colour follows from
// its place in this list, so a new method goes last.
import './romanet'
import './baselines'
import './dream'
import './nnamc'
import './dasc'
import './deepopt'
import './rolling'
import './autoopt'
import './best'
import './given'

import type { Part } from '../base/part'
import { fieldOrderPart } from '../mapping/field-order'
import type { Mapping } from '../mapping/mapping'
import { MAPPINGS } from './method'

export { creditBorrowedIdeas } from './dasc/mapping'
export { LAYOUTS, MAPPINGS, PLANNERS, SCHEMES } from './method'
export { createStrideAllocator } from './nnamc/allocator'

/** A mapping by its name, or by its fields such as `row:bank:bankgroup:column`. */
export function findMapping(name: string): Part<Mapping> {
  if (!name.includes(':')) return MAPPINGS.get(name)
  const order = name.toLowerCase().replace(/\s/g, '')
  return fieldOrderPart(order, order, 'A field order')
}
