import type { Part } from '../base/part'
import { Registry } from '../base/registry'
import { fieldOrderPart } from '../mapping/field-order'
import type { Mapping } from '../mapping/mapping'
import { AUTOOPT } from './autoopt'
import { BASELINES } from './baselines'
import { OWN_SEARCH } from './best'
import { DASC } from './dasc'
import { DEEPOPT } from './deepopt'
import { DREAM } from './dream'
import { given } from './given/planner'
import type { Method } from './method'
import { NNAMC } from './nnamc'
import { ROLLING } from './rolling'
import { ROMANET } from './romanet'

export { creditBorrowedIdeas } from './dasc/mapping'
export { createStrideAllocator } from './nnamc/allocator'

/** A scheme's colour follows from its place here, so a new method goes last. */
const METHODS: readonly Method[] = [
  ROMANET,
  BASELINES,
  DREAM,
  NNAMC,
  DASC,
  DEEPOPT,
  ROLLING,
  AUTOOPT,
  OWN_SEARCH,
  { planners: [given] },
]

function collect<T>(pick: (method: Method) => readonly T[] | undefined): T[] {
  return METHODS.flatMap((method) => pick(method) ?? [])
}

export const PLANNERS = new Registry(
  'planner',
  collect((method) => method.planners),
)
export const LAYOUTS = new Registry(
  'layout',
  collect((method) => method.layouts),
)
export const MAPPINGS = new Registry(
  'mapping',
  collect((method) => method.mappings),
)
export const SCHEMES = new Registry(
  'scheme',
  collect((method) => method.schemes),
)

/** A mapping by its name, or by its fields such as `row:bank:bankgroup:column`. */
export function findMapping(name: string): Part<Mapping> {
  if (!name.includes(':')) return MAPPINGS.get(name)
  const order = name.toLowerCase().replace(/\s/g, '')
  return fieldOrderPart(order, order, 'A field order')
}
