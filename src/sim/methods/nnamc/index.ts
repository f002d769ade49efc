import { addMethod, schemeWith } from '../method'
import { partition } from './layout'
import { nnamc } from './mapping'

addMethod({
  layouts: [partition],
  mappings: [nnamc],
  schemes: [{ ...schemeWith('mapping', nnamc), layout: partition.name }],
})
