import { instantiateNetwork } from './file'
import type { Network } from './network'
import { openYaml } from './yaml/read'

/** A network that the program itself describes, in the terms of a network's file. */
export function inlineNetwork(name: string, layers: readonly object[]): Network {
  return instantiateNetwork(openYaml(JSON.stringify({ layers }), name), name)
}
