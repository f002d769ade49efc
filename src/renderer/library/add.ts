import { freeName } from '../../shared/records/labels'
import { InputError } from '../../sim/base/errors'
import { type HardwareKind, isSameName } from '../../sim/experiment/hardware-names'
import { api } from '../api'
import { say } from '../changes'
import { fileStem, textIn } from '../files'
import { openFiles } from '../new-experiment/import-file'
import { openExperimentFile } from '../new-experiment/open-file'
import { importProject } from '../project/import-project'
import { refresh } from '../queries'
import { addHardware, type HardwareItem, recordImport } from './changes'
import { readHardware } from './hardware-text'
import { type FileKind, recogniseFile } from './recognise'

/** Whether two items differ in nothing but their names and descriptions. */
function hasSameFields(a: HardwareItem, b: HardwareItem): boolean {
  const write = (item: HardwareItem): string =>
    JSON.stringify({ ...item, name: undefined, description: undefined })
  return write(a) === write(b)
}

/** A file whose name is taken joins under a numbered one, so that nothing is overwritten. */
async function addHardwareFile(kind: HardwareKind, file: File): Promise<void> {
  const given = fileStem(file).replaceAll('.', '-')
  const item = readHardware(kind, await textIn(file), file.name, given)
  const own: readonly HardwareItem[] = (await api.library.list())[kind]
  const twin = own.find(
    (other) =>
      hasSameFields(other, item) && isSameName(other.name.replace(/ \(\d+\)$/, ''), item.name),
  )
  if (twin) return say(`${file.name} is in the library already, as ${twin.name}.`)
  const taken = (await api.catalog())[kind].map(({ name }) => name)
  const name = freeName(item.name, taken)
  const remarks = [
    name === item.name ? '' : `, beside ${item.name}`,
    kind === 'devices' ? ", without its controller's settings" : '',
  ]
  await addHardware(kind, { ...item, name }, remarks.join(''))
}

async function addWorkloadFile(file: File): Promise<void> {
  const known = await api.workloads.list()
  const { open, sized } = await openFiles([file])
  if (Object.values(open).includes(null))
    throw new InputError(
      `${file.name} leaves sizes open. Drop it on a new experiment, which asks for them.`,
    )
  const added = await sized({})
  const twin = known.find(({ workload }) => workload === added)
  if (twin) return say(`${file.name} is in the library already, as ${twin.fileName}.`)
  const item = (await api.workloads.list()).find(({ workload }) => workload === added)
  if (item) recordImport(item)
}

/** An experiment opens in the project that was last worked in or, without any, in a new one. */
async function openExperiment(file: File): Promise<string> {
  const text = await textIn(file)
  const [recent] = await api.projects.recent()
  const name = fileStem(file).trim().slice(0, 200) || 'Experiments'
  const project = recent ?? (await api.projects.create({ name, reuse: true }))
  await refresh()
  return openExperimentFile(project.id, text)
}

/**
 * Takes a file for what it is: a project is imported, an experiment is opened, and the rest joins the
 * library. One that cannot be recognised is read as `expected`.
 */
export async function takeFile(
  file: File,
  navigate: (address: string) => void,
  expected: FileKind = 'network',
): Promise<void> {
  switch ((await recogniseFile(file)) ?? expected) {
    case 'project':
      return importProject(file, navigate)
    case 'experiment':
      return navigate(await openExperiment(file))
    case 'scheme':
      throw new InputError(
        `${file.name} is a scheme, which the library does not hold. Name it under "schemes" in an experiment's file, for "bankwise run".`,
      )
    case 'mask':
      throw new InputError(
        `${file.name} holds a tensor's zeros, which the library does not hold. Give it to a layer in a new experiment.`,
      )
    case 'accelerator':
      return addHardwareFile('accelerators', file)
    case 'device':
      return addHardwareFile('devices', file)
    case 'network':
    case 'trace':
      return addWorkloadFile(file)
  }
}
