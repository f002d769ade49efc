import { parse as parsePath } from 'node:path'
import type { Api } from '../../shared/api'
import { InputError } from '../../sim/base/errors'
import { isRecord, overlay } from '../../sim/base/schema'
import { ACCELERATORS, resolveAccelerator } from '../../sim/chip/accelerator'
import type { ExperimentSpec } from '../../sim/experiment/spec'
import { NETWORKS } from '../../sim/workload/bundled'
import { pathOf, readNetworkFile, readYamlFile } from './files'

/** The experiment without its files: networks are imported, and accelerators written in. */
export async function withFilesRead(
  spec: ExperimentSpec,
  folder: string,
  api: Api,
): Promise<ExperimentSpec> {
  const workloads: string[] = []
  for (const workload of spec.workloads) {
    const fileName = pathOf(workload, folder, NETWORKS)
    const content = fileName && new Blob([new Uint8Array(await readNetworkFile(fileName))])
    workloads.push(
      fileName && content ? (await api.networks.import({ fileName, content })).workload : workload,
    )
  }
  return { ...spec, workloads, accelerator: await withAcceleratorRead(spec.accelerator, folder) }
}

async function withAcceleratorRead(
  given: ExperimentSpec['accelerator'],
  folder: string,
): Promise<ExperimentSpec['accelerator']> {
  const { preset, ...changes } = given
  const path = typeof preset === 'string' && pathOf(preset, folder, ACCELERATORS)
  if (!path) return given
  const file = await readYamlFile(path)
  const { value } = file
  if (!isRecord(value))
    throw new InputError(`${path} is not an accelerator: expected fields such as "array".`)
  const accelerator = file.locate(() =>
    resolveAccelerator({ name: parsePath(path).name, ...value }),
  )
  return overlay(accelerator, changes) as ExperimentSpec['accelerator']
}
