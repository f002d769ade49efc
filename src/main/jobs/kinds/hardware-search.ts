import {
  searchHardware,
  type WeightedNetwork,
} from '../../../sim/methods/deepopt/hardware-search/search'
import type { SearchSettings } from '../../../sim/methods/deepopt/hardware-search/settings'
import { defineJob } from '../job'

interface HardwareSearchInput {
  readonly networks: readonly WeightedNetwork[]
  readonly settings: SearchSettings
}

/** Finds the best array and SRAM sizes within an area. */
export const HARDWARE_SEARCH = defineJob({
  name: 'hardware-search',
  work: ({ networks, settings }: HardwareSearchInput, { reportProgress }) =>
    searchHardware(networks, settings, reportProgress),
})
