import { type Method, schemeWith } from '../method'
import { dream, dreamOnline } from './mapping'

export const DREAM: Method = {
  mappings: [dream, dreamOnline],
  schemes: [schemeWith('mapping', dream), schemeWith('mapping', dreamOnline)],
}
