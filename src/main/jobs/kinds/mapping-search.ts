import type { RunSettings } from '../../../sim/experiment/expand'
import { type Requests, searchMapping } from '../../../sim/run-workload'
import { openTrace } from '../../files/traces'
import { defineJob } from '../job'
import { withSharedRanks } from '../ranks'

interface MappedRun {
  readonly workload: Requests
  readonly settings: RunSettings
}

/** Finds one mapping for several traces or patterns, on a DRAM that holds each of them. */
export const MAPPING_SEARCH = defineJob({
  name: 'mapping-search',
  listSchemes: (runs: readonly MappedRun[]) => runs.map(({ settings }) => settings.scheme),
  work: (runs: readonly MappedRun[], { reportProgress }) =>
    searchMapping(withSharedRanks(runs), openTrace, reportProgress),
})
