import type { Part } from '../../base/part'
import { fieldOrderPart } from '../../mapping/field-order'
import type { Mapping } from '../../mapping/mapping'
import type { BitMatrix } from '../../mapping/matrix'
import { CITATIONS } from '../citations'

const dasc = fieldOrderPart(
  'dasc',
  'row:bank:column:bankgroup:channel',
  'Changes the bank group with every burst',
  CITATIONS.dasc,
)

export const DASC_MAPPINGS: readonly Part<Mapping>[] = [
  { ...dasc, create: (options) => ({ ...dasc.create(options), borrowsNothing: true }) },
  fieldOrderPart(
    'drmap',
    'bankgroup:row:bank:column:channel',
    'Fills a row in every bank of one group before the next row',
    CITATIONS.drmap,
  ),
]

/** Gives DASC the credit where the bank group changes with each burst that a channel gets. */
export function creditBorrowedIdeas({ bankgroup, channel }: BitMatrix): string[] {
  const lowest = channel.flat().includes(0) ? channel.length : 0
  return bankgroup[0]?.includes(lowest)
    ? ['The mapping interleaves bank groups burst by burst, an idea borrowed from DASC.']
    : []
}
