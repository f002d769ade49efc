import { dirname, isAbsolute, relative, resolve, sep } from 'node:path'
import type { Importing } from '../../shared/api/contract'
import { InputError, underField } from '../../sim/base/errors'
import { isRecord } from '../../sim/base/schema'
import { type ExperimentSpec, splitFieldPath } from '../../sim/experiment/spec'
import type { Dimensions } from '../../sim/workload/network'
import type { ModelFiles } from '../../sim/workload/onnx/tensor-mask'
import { readWeightMasks } from '../../sim/workload/onnx/zeros'
import { readNpy } from '../../sim/workload/sparsity/npy'
import { ofLayer, wantsFileZeros } from '../../sim/workload/sparsity/settings'
import { fileIn, reading } from './read'

/** It has an ending, which no density has. */
const FILE_NAME = /\.[a-z]\w*\s*$/i

/** Whether any point of an experiment takes the real zeros of ONNX files. */
export function needsFileZeros({ density, sweep }: ExperimentSpec): boolean {
  const swept = (sweep.density ?? []).map((value) => isRecord(value) && value.weights)
  return [density?.weights, ...swept, ...(sweep['density.weights'] ?? [])].some(wantsFileZeros)
}

/** As ONNX requires, external data lies in the model's folder or below. */
function externalPath(model: string, location: string): string {
  const folder = dirname(model)
  const inside = relative(folder, resolve(folder, location))
  if (isAbsolute(inside) || inside.split(sep)[0] === '..') {
    throw new InputError(`Its external data, ${location}, lies outside the model's folder.`)
  }
  return resolve(folder, inside)
}

export function readFileZeros(path: string, dimensions: Dimensions): Promise<(string | null)[]> {
  const external: ModelFiles['external'] = async (location, read) =>
    reading(externalPath(path, location), read)
  return reading(path, (model) => readWeightMasks({ model, external }, path, dimensions))
}

/** The experiment with each mask's file imported, those of a sweep too. */
export async function withMasksRead(
  spec: ExperimentSpec,
  folder: string,
  api: Importing,
): Promise<ExperimentSpec> {
  // `keys` lead from the top of the experiment to the value.
  const imported = async (value: unknown, keys: readonly string[]): Promise<unknown> => {
    const [section, field, layer] = keys
    if (section !== 'density' || (field ?? 'layers') !== 'layers') return value
    if (isRecord(value)) {
      const entries: [string, unknown][] = []
      for (const [key, inner] of Object.entries(value))
        entries.push([key, await imported(inner, [...keys, key])])
      return Object.fromEntries(entries)
    }
    if (layer === undefined || typeof value !== 'string' || !FILE_NAME.test(value)) return value
    const path = fileIn(folder, value.trim())
    try {
      return await api.workloads.importMask(await reading(path, (source) => readNpy(source, path)))
    } catch (error) {
      throw underField(keys, ofLayer(layer, error))
    }
  }
  const sweep = { ...spec.sweep }
  for (const [path, values] of Object.entries(sweep)) {
    sweep[path] = await Promise.all(values.map((value) => imported(value, splitFieldPath(path))))
  }
  return {
    ...spec,
    sweep,
    density: (await imported(spec.density, ['density'])) as ExperimentSpec['density'],
  }
}
