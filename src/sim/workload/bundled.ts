import { parseDocument } from 'yaml'
import { z } from 'zod'
import { type Entry, Registry } from '../base/registry'
import { parseYaml } from '../base/yaml'
import { instantiateNetwork } from './file'
import type { Dimensions, Network } from './network'
import { withDimensions } from './options'
import { openYaml } from './yaml/read'

export interface BundledNetwork extends Entry {
  /** The publication that it is written from. */
  readonly source: string
  /** The sizes that can be set, with their defaults. */
  readonly dimensions: Dimensions
  load(given?: Dimensions): Network
  /** Its file, with these sizes written in. */
  yaml(given: Dimensions): string
}

const FILES = import.meta.glob<string>('../../../resources/networks/*.yaml', {
  query: '?raw',
  import: 'default',
  eager: true,
})

const HEADER = z.object({
  description: z.string(),
  source: z.string(),
  dimensions: z.record(z.string(), z.number()).default({}),
})

function bundle([path, text]: [string, string]): BundledNetwork {
  const name = path.replace(/^.*\/|\.yaml$/g, '')
  const header = (): z.infer<typeof HEADER> => HEADER.parse(parseYaml(text, name).value)
  return {
    name,
    get description() {
      return header().description
    },
    get source() {
      return header().source
    },
    get dimensions() {
      return header().dimensions
    },
    load: (given) => instantiateNetwork(openYaml(text, name), name, given),
    yaml(given) {
      if (Object.keys(given).length === 0) return text
      const document = parseDocument(text)
      document.set('name', withDimensions(name, given))
      for (const [key, size] of Object.entries(given)) document.setIn(['dimensions', key], size)
      return document.toString({ lineWidth: 0 })
    },
  }
}

export const NETWORKS = new Registry('network', Object.entries(FILES).map(bundle))
