import { parse as parsePath } from 'node:path'
import type { Api } from '../../shared/api'
import { InputError } from '../../sim/base/errors'
import { isRecord, overlay } from '../../sim/base/schema'
import { ACCELERATORS, resolveAccelerator } from '../../sim/chip/accelerator'
import type { ExperimentSpec } from '../../sim/experiment/spec'
import { NETWORKS } from '../../sim/workload/bundled'
import { patternOf } from '../../sim/workload/trace/pattern'
import { dramConfigOf, withMapRead } from './dram-files'
import { isTraceFile, pathOf, readNetworkFile, readYamlFile } from './files'

/** The experiment without its files: workloads are imported, and the rest is written in. */
export async function withFilesRead(
  spec: ExperimentSpec,
  folder: string,
  api: Api,
): Promise<ExperimentSpec> {
  const workloads: string[] = []
  for (const workload of spec.workloads) workloads.push(await imported(workload, folder, api))
  const schemes = await Promise.all(
    spec.schemes.map(async (scheme) =>
      scheme.mapping ? { ...scheme, mapping: await withMapRead(scheme.mapping, folder) } : scheme,
    ),
  )
  const accelerator = await withAcceleratorRead(spec.accelerator, folder)
  return { ...spec, workloads, schemes, accelerator, dram: await withDeviceRead(spec.dram, folder) }
}

async function imported(workload: string, folder: string, api: Api): Promise<string> {
  const path = patternOf(workload) ? undefined : pathOf(workload, folder, NETWORKS)
  if (!path) return workload
  if (await isTraceFile(path)) return (await api.workloads.linkTrace({ path })).workload
  const content = new Blob([new Uint8Array(await readNetworkFile(path))])
  return (await api.workloads.importNetwork({ fileName: path, content })).workload
}

/** The experiment's own settings win over those of a device's file. */
async function withDeviceRead(
  { device, ...given }: ExperimentSpec['dram'],
  folder: string,
): Promise<ExperimentSpec['dram']> {
  const settings =
    typeof device === 'string' ? (await dramConfigOf(device, folder)).settings : { device }
  return overlay(settings, given) as ExperimentSpec['dram']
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
