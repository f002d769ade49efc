import { type Method, schemeWith } from '../method'
import { partition } from './layout'
import { nnamc } from './mapping'

export const NNAMC: Method = {
  layouts: [partition],
  mappings: [nnamc],
  schemes: [{ ...schemeWith('mapping', nnamc), layout: partition.name }],
}
