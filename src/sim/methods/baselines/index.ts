import { fieldOrderPart } from '../../mapping/field-order'
import { matrix } from '../../mapping/map-file'
import { addMethod, schemeWith } from '../method'
import { bitReversal, minimalist, xor } from './mappings'

const interleaved = fieldOrderPart(
  'interleaved',
  'row:bank:column:bankgroup:channel',
  'Neighbouring bursts alternate between bank groups',
)
const rbc = fieldOrderPart('rbc', 'row:bank:bankgroup:column:channel', 'Row, bank, column')
const brc = fieldOrderPart('brc', 'bank:bankgroup:row:column:channel', 'Bank, row, column')

// The fixed mappings that several papers compare with, and a user's own matrix.
addMethod({
  mappings: [interleaved, rbc, brc, xor, minimalist, bitReversal, matrix],
  schemes: [
    { ...rbc, description: 'The mapping row, bank, column, for traces and networks alike.' },
    { ...brc, description: 'The mapping bank, row, column, for traces and networks alike.' },
    xor,
    minimalist,
    bitReversal,
  ].map((mapping) => schemeWith('mapping', mapping)),
})
