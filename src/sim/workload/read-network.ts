import { InputError } from '../base/errors'
import { isOnnx } from './load-bytes'
import type { Network } from './network'
import { readOnnxNetwork } from './onnx/read'
import { readYamlNetwork } from './yaml-network'

/** Reads a network in any format that Bankwise knows, recognised by its content. */
export function readNetwork(bytes: Uint8Array, fileName: string): Network {
  const name = fileName.replace(/^.*[\\/]/, '').replace(/(?<=.)\.[^.]*$/, '')
  if (isOnnx(bytes)) return readOnnxNetwork(bytes, fileName, name)
  try {
    return readYamlNetwork(bytes, fileName, name)
  } catch (error) {
    if (!/\.onnx$/i.test(fileName)) throw error
    throw new InputError(
      `${fileName} is not an ONNX model: it is empty, damaged or another format.`,
    )
  }
}
