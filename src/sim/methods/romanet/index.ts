import { fieldOrderPart } from '../../mapping/field-order'
import { CITATIONS } from '../citations'
import { DEFAULT_PARTS, addMethod } from '../method'
import { tile } from './layout'
import { romanet } from './planner'
import { smartshuttle, smartshuttleSearched } from './smartshuttle'

/** The paper's baseline fills a bank before the next. */
const BANK_BY_BANK = 'bank:row:column:bankgroup:channel'

addMethod({
  planners: [romanet, smartshuttle, smartshuttleSearched],
  layouts: [tile],
  mappings: [
    fieldOrderPart(
      'romanet',
      'row:bank:column:bankgroup:channel',
      'Fills a row in every bank before the next row',
      CITATIONS.romanet,
    ),
  ],
  schemes: [
    {
      ...DEFAULT_PARTS,
      name: 'romanet',
      description:
        'Searches tiles under six loop nests, reuses halos, and spreads rows over the banks.',
      citation: CITATIONS.romanet,
      mapping: 'romanet',
    },
    {
      ...DEFAULT_PARTS,
      name: 'smartshuttle',
      description:
        "ROMANet's baseline, reconstructed: greedy tiles, filters first, under two loop nests.",
      citation: CITATIONS.smartshuttle,
      planner: 'smartshuttle',
      mapping: BANK_BY_BANK,
    },
    {
      ...DEFAULT_PARTS,
      name: 'smartshuttle-searched',
      description: "The same baseline, given ROMANet's tile search.",
      citation: CITATIONS.smartshuttle,
      planner: 'smartshuttle-searched',
      mapping: BANK_BY_BANK,
    },
  ],
})
