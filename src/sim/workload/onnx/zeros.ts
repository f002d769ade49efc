import { inContext, InputError, withContext } from '../../base/errors'
import { grouped, product, sum } from '../../base/math'
import { settle } from '../dimensions'
import { MAX_STORED_WEIGHTS } from '../limits'
import { isOnnx } from '../load-bytes'
import { type Dimensions, type Layer, countWeights } from '../network'
import { pack } from '../sparsity/mask'
import { maskThrough } from '../sparsity/through-view'
import { Arrangement } from './arrangement'
import { decodeModel } from './decode'
import { GraphReader } from './graph'
import { openDimensions, realInputs } from './inputs'
import type { Stored } from './stored'
import { damagedOnnx, stripWeights } from './strip'
import { type ModelFiles, tensorMask } from './tensor-mask'

const HEAD_BYTES = 256

/** For each layer of a model, the packed mask of its weights, or `null` if it has none. */
export async function readWeightMasks(
  files: ModelFiles,
  fileName: string,
  given: Dimensions,
): Promise<(string | null)[]> {
  if (!isOnnx(await files.model.read(0, HEAD_BYTES))) {
    throw new InputError(
      `${fileName} is not an ONNX model, and so has no weights to find zeros in.`,
    )
  }
  const { graph, functions } = decodeModel(
    await stripWeights(files.model, fileName, true),
    fileName,
  )
  if (!graph) throw damagedOnnx(fileName)
  const open = inContext(fileName, () => openDimensions(realInputs(graph)))
  const reader = new GraphReader(graph, functions, settle(open, given, fileName))
  const { layers } = inContext(fileName, () => reader.read())
  const weights = sum(layers.map(countWeights))
  if (weights > MAX_STORED_WEIGHTS) throw tooMany(fileName, weights)

  const masks: (string | null)[] = []
  for (const [index, layer] of layers.entries()) {
    try {
      masks.push(
        countWeights(layer) > 0 ? await readMask(layer, reader.kernels.get(index), files) : null,
      )
    } catch (error) {
      throw withContext(`${fileName}: Layer "${layer.name}"`, error)
    }
  }
  return masks
}

function tooMany(subject: string, weights: number): InputError {
  return new InputError(
    `${subject} has ${grouped(weights)} weights, and zeros are read from ${grouped(MAX_STORED_WEIGHTS)} at most. Give densities instead.`,
  )
}

async function readMask(
  layer: Layer,
  stored: Stored | undefined,
  files: ModelFiles,
): Promise<string> {
  if (!stored) {
    throw new InputError(
      'Its weights are not a tensor that the file stores. Export the model with its parameters and with constants folded.',
    )
  }
  const { tensor, zeroPoint, steps } = stored
  const dims = tensor.dims.map(Number)
  if (product(dims) > MAX_STORED_WEIGHTS) throw tooMany('Its tensor', product(dims))
  const whole = await tensorMask(tensor, zeroPoint, files)
  const { view } = steps.reduce((so, step) => step(so), Arrangement.of({ view: 0, dims })).operand()
  const mask = maskThrough(view, () => whole)!
  if (mask.length !== countWeights(layer))
    throw new InputError('Its weights have an unexpected shape.')
  return pack(mask)
}
