import alexnet from '../../../resources/networks/alexnet.yaml?raw'
import mobilenet from '../../../resources/networks/mobilenet.yaml?raw'
import resnet50 from '../../../resources/networks/resnet50.yaml?raw'
import vgg16 from '../../../resources/networks/vgg16.yaml?raw'
import { z } from 'zod'
import { type Entry, Registry } from '../base/registry'
import { parseYaml } from '../base/yaml'
import type { Network } from './network'
import { readYamlNetwork } from './yaml-network'

export interface BundledNetwork extends Entry {
  load(): Network
}

const HEADER = z.object({ description: z.string() })

function bundle([name, source]: [string, string]): BundledNetwork {
  return {
    name,
    get description() {
      return HEADER.parse(parseYaml(source, name).value).description
    },
    load: () => readYamlNetwork(source, name, name),
  }
}

export const NETWORKS = new Registry(
  'network',
  Object.entries({ alexnet, vgg16, mobilenet, resnet50 }).map(bundle),
)
