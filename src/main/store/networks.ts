import type { Database } from 'better-sqlite3'
import { InputError } from '../../sim/base/errors'
import type { Network } from '../../sim/workload/network'
import { hashOf } from './hash'

export interface StoredNetwork {
  readonly hash: string
  readonly name: string
  readonly fileName: string
}

/** Every network that was imported or run, by content, so that a run outlives its file. */
export class NetworkStore {
  constructor(private readonly db: Database) {}

  /** Returns the network's hash. Only one with a file name is listed as imported. */
  add(network: Network, fileName: string | null = null): string {
    const hash = hashOf(network)
    this.db
      .prepare(
        `INSERT INTO networks VALUES (?, ?, ?, ?, ?) ON CONFLICT DO UPDATE
         SET file_name = excluded.file_name, stored_at = excluded.stored_at
         WHERE excluded.file_name IS NOT NULL`,
      )
      .run(hash, network.name, fileName, JSON.stringify(network), new Date().toISOString())
    return hash
  }

  get(hash: string): Network {
    const definition = this.db
      .prepare<[string], string>('SELECT definition FROM networks WHERE hash = ?')
      .pluck()
      .get(hash)
    if (!definition)
      throw new InputError('That network is not in this data folder. Import its file.')
    return JSON.parse(definition) as Network
  }

  /** The latest first. */
  imported(): StoredNetwork[] {
    return this.db
      .prepare<[], StoredNetwork>(
        `SELECT hash, name, file_name AS fileName FROM networks
         WHERE file_name IS NOT NULL ORDER BY stored_at DESC`,
      )
      .all()
  }
}
