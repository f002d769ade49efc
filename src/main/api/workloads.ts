import { basename } from 'node:path'
import type { ImportedNetwork } from '../../shared/records'
import { NETWORKS } from '../../sim/workload/bundled'
import type { Network } from '../../sim/workload/network'
import { readNetwork } from '../../sim/workload/read-network'
import type { StoredNetwork } from '../store/networks'
import type { Store } from '../store/store'

/** An experiment refers to an imported network by this and its hash. */
const IMPORTED = 'network:'

function importedOf({ hash, ...network }: StoredNetwork): ImportedNetwork {
  return { workload: IMPORTED + hash, ...network }
}

export function importNetwork(store: Store, bytes: Uint8Array, path: string): ImportedNetwork {
  const network = readNetwork(bytes, path)
  const fileName = basename(path)
  return importedOf({ hash: store.networks.add(network, fileName), name: network.name, fileName })
}

export function importedNetworks(store: Store): ImportedNetwork[] {
  return store.networks.imported().map(importedOf)
}

export function findNetwork(store: Store, workload: string): Network {
  return workload.startsWith(IMPORTED)
    ? store.networks.get(workload.slice(IMPORTED.length))
    : NETWORKS.get(workload).load()
}
