import { addMethod, schemeWith } from '../method'
import { dream, dreamOnline } from './mapping'

addMethod({
  mappings: [dream, dreamOnline],
  schemes: [schemeWith('mapping', dream), schemeWith('mapping', dreamOnline)],
})
