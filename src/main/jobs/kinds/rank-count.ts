import { defineJob } from '../job'
import { countRanks } from '../ranks'
import type { RunInput } from './run'

/** Finds the ranks that one run needs. */
export const RANK_COUNT = defineJob({
  name: 'rank-count',
  listSchemes: ({ settings }: RunInput) => [settings.scheme],
  work: ({ workload, settings }: RunInput) => countRanks(workload, settings),
})
