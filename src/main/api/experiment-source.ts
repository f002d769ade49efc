import { stringify } from 'yaml'
import type { Store } from '../store/store'

/** The YAML from which "Change and run again" starts. */
export function buildSourceToRepeat(store: Store, id: string): { yaml: string; notes: string[] } {
  return { yaml: store.experiments.source(id) ?? stringify(store.experiments.spec(id)), notes: [] }
}
