import type { SlurmOptions } from '../../shared/api/slurm'
import { NETWORK_WEIGHT } from '../../shared/api/stored-jobs'
import { inContext, InputError } from '../../sim/base/errors'
import { validate } from '../../sim/base/schema'
import type { Preset } from '../../sim/chip/accelerator'
import type { Design } from '../../sim/methods/deepopt/hardware-search/grid'
import {
  costLayers,
  type OrderValues,
  scoreOrders,
  listShapes,
} from '../../sim/methods/deepopt/hardware-search/layers'
import { nameDesign, buildPreset } from '../../sim/methods/deepopt/hardware-search/preset'
import type { SearchResult } from '../../sim/methods/deepopt/hardware-search/search'
import { SEARCH_SETTINGS } from '../../sim/methods/deepopt/hardware-search/settings'
import type { Network } from '../../sim/workload/network'
import type { Recording } from '../jobs/job-record'
import { HARDWARE_SEARCH } from '../jobs/kinds/hardware-search'
import { JobCancelled } from '../jobs/manager'
import { hashValue } from '../store/hash'
import type { Store } from '../store/store'
import type { Context } from './context'
import { findWorkload } from './workloads'

const MAX_NETWORKS = 64
/** Without dots or slashes, a name is never taken for a file. */
const NAME = /^[a-z\d][\w -]{0,79}$/i

function findNetwork(store: Store, workload: string): Network {
  const found = findWorkload(store, workload)
  if (found.kind !== 'network')
    throw new InputError(`${found.name} is not a network. Hardware is searched for networks.`)
  return found
}

/** Runs a hardware search, and answers with `null` if it is cancelled. */
export async function searchDesigns(
  { store, jobs }: Context,
  given: {
    search: string
    slurm?: SlurmOptions | undefined
    networks: readonly { workload: string; weight: unknown }[]
    settings: unknown
  },
): Promise<SearchResult | null> {
  const { length } = given.networks
  if (length < 1 || length > MAX_NETWORKS)
    throw new InputError(`A search takes 1 to ${MAX_NETWORKS} networks, not ${length}.`)
  const settings = validate(SEARCH_SETTINGS, given.settings)
  const networks = given.networks.map(({ workload, weight }) => {
    const network = findNetwork(store, workload)
    return {
      network,
      weight: inContext(`The weight of ${network.name}`, () => validate(NETWORK_WEIGHT, weight)),
    }
  })
  const title = networks.map(({ network }) => network.name).join(', ')
  const weighted = given.networks.map(({ workload }, at) => ({
    workload,
    weight: networks[at]!.weight,
  }))
  const recording: Recording<SearchResult> = {
    request: { kind: 'hardware-search', networks: weighted, settings },
    toResult: (output) => ({ kind: 'hardware-search', output }),
  }
  const options = { job: given.search, slurm: given.slurm, title, recording }
  try {
    return await jobs.run(HARDWARE_SEARCH, { networks, settings }, options)
  } catch (error) {
    if (error instanceof JobCancelled) return null
    throw error
  }
}

export function costLoopOrders(
  store: Store,
  given: { workload: string; design: Design; settings: unknown },
): OrderValues[] {
  const settings = validate(SEARCH_SETTINGS, given.settings)
  const layers = listShapes(findNetwork(store, given.workload), settings)
  return scoreOrders(costLayers(layers, given.design, settings), settings.metric)
}

/** Stores a design as an accelerator. Saving the same design under the same name again changes nothing. */
export function saveDesign(
  store: Store,
  given: { name?: string | undefined; design: Design; settings: unknown },
): Preset {
  const settings = validate(SEARCH_SETTINGS, given.settings)
  const wanted = given.name?.trim() ?? nameDesign(given.design)
  if (!NAME.test(wanted)) {
    throw new InputError(
      `"${wanted}" cannot name an accelerator. Use up to 80 letters, digits, spaces, - and _.`,
    )
  }
  return store.atomically(() => {
    const known = store.accelerators.all()
    for (let copy = 1; ; copy++) {
      const preset = buildPreset(given.design, settings, copy > 1 ? `${wanted}-${copy}` : wanted)
      const namesake = known.find(preset.name)
      if (!namesake) store.accelerators.add(preset)
      if (!namesake || hashValue(namesake) === hashValue(preset)) return preset
      if (given.name !== undefined)
        throw new InputError(
          `Another accelerator is named "${namesake.name}". Choose another name.`,
        )
    }
  })
}
