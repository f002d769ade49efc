import { InputError } from '../base/errors'
import { hasSection } from '../base/ini'
import { checkTextSize, decodeText } from '../base/text'
import { isDarknet, readDarknet } from './darknet/read'
import { settle } from './dimensions'
import { type Graph, type NetworkFile, instantiateNetwork } from './file'
import { isOnnx } from './load-bytes'
import type { Dimensions, Network } from './network'
import { openOnnx } from './onnx/read'
import { isTable } from './scalesim/rows'
import { readTopology } from './scalesim/topology'
import { openYaml } from './yaml/read'

/** Opens a network in any format that Bankwise knows, recognised by its content. */
export function openNetwork(bytes: Uint8Array, fileName: string): NetworkFile {
  if (isOnnx(bytes)) return openOnnx(bytes, fileName)
  checkTextSize(bytes.length, fileName)
  try {
    return openText(bytes, fileName)
  } catch (error) {
    if (!/\.onnx$/i.test(fileName)) throw error
    throw new InputError(
      `${fileName} is not an ONNX model: it is empty, damaged or another format.`,
    )
  }
}

function openText(bytes: Uint8Array, fileName: string): NetworkFile {
  const fixed = (graph: Graph): NetworkFile => ({
    dimensions: {},
    read(given) {
      settle({}, given, fileName)
      return graph
    },
  })
  // In these two formats a code page can change only names and comments.
  const text = decodeText(bytes, fileName, 'windows-1252')
  if (isDarknet(text)) return fixed(readDarknet(text, fileName))
  if (hasSection(text, 'architecture_presets')) {
    throw new InputError(
      `${fileName} describes SCALE-Sim's hardware, not a network. Give it as the accelerator.`,
    )
  }
  if (isTable(text)) return fixed(readTopology(text, fileName))
  return openYaml(decodeText(bytes, fileName), fileName)
}

export function readNetwork(bytes: Uint8Array, fileName: string, given: Dimensions = {}): Network {
  return instantiateNetwork(openNetwork(bytes, fileName), fileName, given)
}
