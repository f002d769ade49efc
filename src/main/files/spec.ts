import { parse as parsePath } from 'node:path'
import type { Importing } from '../../shared/api/contract'
import { overlay } from '../../sim/base/schema'
import { ACCELERATORS } from '../../sim/chip/accelerator'
import { readAccelerator } from '../../sim/chip/accelerator-file'
import { schemeIn } from '../../sim/experiment/scheme-file'
import type { SchemeSpec } from '../../sim/experiment/schemes'
import type { ExperimentSpec } from '../../sim/experiment/spec'
import { withDimensions } from '../../sim/workload/options'
import { generatedWorkload } from '../../sim/workload/workload'
import { needsFileZeros, readFileZeros, withMasksRead } from './density'
import { loadDramConfig, withMapRead } from './dram'
import { fileIn, resolveFilePath, readTextFile, readYamlFile } from './read'
import { isTraceFile, mixMembers, readNetworkFile, workloadFile } from './workloads'

/** The experiment without its files: workloads are imported, and the rest is written in. */
export async function withFilesRead(
  spec: ExperimentSpec,
  folder: string,
  api: Importing,
): Promise<ExperimentSpec> {
  const workloads: string[] = []
  for (const workload of spec.workloads) {
    workloads.push(await imported(workload, folder, api, needsFileZeros(spec)))
  }
  const schemes = await Promise.all(spec.schemes.map((scheme) => withSchemeRead(scheme, folder)))
  const accelerator = await withAcceleratorRead(spec.accelerator, folder)
  const dram = await withDeviceRead(spec.dram, folder)
  return { ...(await withMasksRead(spec, folder, api)), workloads, schemes, accelerator, dram }
}

/** A scheme that is only a name with the ending of JSON or YAML is a file. */
async function withSchemeRead(scheme: SchemeSpec, folder: string): Promise<SchemeSpec> {
  const { name, mapping } = scheme
  if (Object.keys(scheme).length === 1 && /\.(json|ya?ml)$/i.test(name))
    return schemeIn(await readYamlFile(fileIn(folder, name)), parsePath(name).base)
  return mapping?.name
    ? { ...scheme, mapping: await withMapRead({ ...mapping, name: mapping.name }, folder) }
    : scheme
}

export async function imported(
  workload: string,
  folder: string,
  api: Importing,
  withZeros = false,
): Promise<string> {
  if (generatedWorkload(workload)) return workload
  const members = mixMembers(workload, folder)
  if (members.length > 1) {
    return (await Promise.all(members.map((member) => imported(member, folder, api)))).join('+')
  }
  const file = workloadFile(workload, folder)
  if (!file) return workload
  const { path, dimensions } = file
  if (await isTraceFile(path)) {
    return withDimensions((await api.workloads.linkTrace({ path })).workload, dimensions)
  }
  const content = new Blob([new Uint8Array(await readNetworkFile(path))])
  const zeros = withZeros ? await readFileZeros(path, dimensions) : undefined
  return (await api.workloads.importNetwork({ fileName: path, content, dimensions, zeros }))
    .workload
}

/** The experiment's own settings win over those of a device's file. */
async function withDeviceRead(
  { device, ...given }: ExperimentSpec['dram'],
  folder: string,
): Promise<ExperimentSpec['dram']> {
  const settings =
    typeof device === 'string' ? (await loadDramConfig(device, folder)).settings : { device }
  return overlay(settings, given) as ExperimentSpec['dram']
}

export async function withAcceleratorRead(
  given: ExperimentSpec['accelerator'],
  folder: string,
): Promise<ExperimentSpec['accelerator']> {
  const { preset, ...changes } = given
  const path = typeof preset === 'string' && resolveFilePath(preset, folder, ACCELERATORS)
  if (!path) return given
  const accelerator = readAccelerator(await readTextFile(path), path, parsePath(path).name)
  return overlay(accelerator, changes) as ExperimentSpec['accelerator']
}
