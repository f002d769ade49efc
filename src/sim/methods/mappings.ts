import { CITATIONS } from './citations'
import type { Part } from '../base/part'
import { Registry } from '../base/registry'
import { bitReversal, minimalist, xor } from './dream/baselines'
import { dream, dreamOnline } from './dream/mapping'
import { fieldOrderPart } from '../mapping/field-order'
import { matrix } from '../mapping/map-file'
import type { Mapping } from '../mapping/mapping'
import { nnamc } from './nnamc/mapping'

export const MAPPINGS = new Registry<Part<Mapping>>('mapping', [
  fieldOrderPart(
    'interleaved',
    'row:bank:column:bankgroup:channel',
    'Neighbouring bursts alternate between bank groups',
  ),
  fieldOrderPart(
    'romanet',
    'row:bank:column:bankgroup:channel',
    'Fills a row in every bank before the next row',
    CITATIONS.romanet,
  ),
  fieldOrderPart('rbc', 'row:bank:bankgroup:column:channel', 'Row, bank, column'),
  fieldOrderPart('brc', 'bank:bankgroup:row:column:channel', 'Bank, row, column'),
  xor,
  minimalist,
  bitReversal,
  nnamc,
  dream,
  dreamOnline,
  matrix,
  fieldOrderPart(
    'dasc',
    'row:bank:column:bankgroup:channel',
    'Changes the bank group with every burst',
    CITATIONS.dasc,
  ),
  fieldOrderPart(
    'drmap',
    'bankgroup:row:bank:column:channel',
    'Fills a row in every bank of one group before the next row',
    CITATIONS.drmap,
  ),
])

/** A mapping by its name, or by its fields such as `row:bank:bankgroup:column`. */
export function findMapping(name: string): Part<Mapping> {
  if (!name.includes(':')) return MAPPINGS.get(name)
  const order = name.toLowerCase().replace(/\s/g, '')
  return fieldOrderPart(order, order, 'A field order')
}
