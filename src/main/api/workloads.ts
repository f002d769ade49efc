import { appendFile, mkdir, rename } from 'node:fs/promises'
import { basename, join, resolve } from 'node:path'
import type { ImportedWorkload } from '../../shared/records/records'
import { InputError } from '../../sim/base/errors'
import { NETWORKS } from '../../sim/workload/bundled'
import { baseName } from '../../sim/workload/names'
import type { Dimensions, Network } from '../../sim/workload/network'
import { optionsIn, splitDimensions, withDimensions } from '../../sim/workload/options'
import { readNetwork } from '../../sim/workload/read-network'
import { withFileZeros } from '../../sim/workload/sparsity/apply'
import type { PackedMask } from '../../sim/workload/sparsity/mask'
import { buildMix, withTraceOptions } from '../../sim/workload/trace/mix'
import { generatedWorkload, type Workload } from '../../sim/workload/workload'
import { writeYamlNetwork } from '../../sim/workload/yaml/write'
import { prepareTemporaryPath, removeTemporary } from '../files/temporary'
import { describeTrace } from '../files/traces'
import type { Store } from '../store/store'
import type { StoredWorkload } from '../store/workloads'

/** An experiment refers to an imported workload by this and its hash. */
export const IMPORTED = 'imported:'

/** Where imported things are kept: the store, or for the library, memory. */
export interface ImportStore {
  readonly workloads: Pick<Store['workloads'], 'add' | 'get'>
  readonly masks: Pick<Store['masks'], 'add' | 'get'>
}

export interface NetworkFile {
  readonly fileName: string
  readonly content: Blob
  readonly dimensions?: Dimensions | undefined
  readonly zeros?: (string | null)[] | undefined
}

export async function readBlobBytes(blob: Blob): Promise<Uint8Array> {
  return new Uint8Array(await blob.arrayBuffer())
}

export async function readNetworkFile(file: NetworkFile): Promise<Network> {
  return readNetwork(await readBlobBytes(file.content), file.fileName, file.dimensions)
}

export async function importNetwork(
  store: ImportStore,
  file: NetworkFile,
): Promise<ImportedWorkload> {
  const { fileName, dimensions = {}, zeros } = file
  const network = await readNetworkFile(file)
  const label = withDimensions(fileName, dimensions)
  if (!zeros) return addWorkload(store, network, label)
  return addWorkload(
    store,
    withFileZeros(network, baseName(fileName), zeros),
    `${label}, with its zeros`,
  )
}

function toImportedWorkload({ hash, ...workload }: StoredWorkload): ImportedWorkload {
  return { workload: IMPORTED + hash, ...workload }
}

function addWorkload(store: ImportStore, workload: Workload, path: string): ImportedWorkload {
  const fileName = basename(path)
  return toImportedWorkload({
    hash: store.workloads.add(workload, fileName),
    name: workload.name,
    kind: workload.kind,
    fileName,
  })
}

/** Imports a trace by its path. The file stays where it is. */
export async function linkTrace(store: ImportStore, path: string): Promise<ImportedWorkload> {
  return addWorkload(store, await describeTrace(resolve(path), path), path)
}

export function uploadPath({ home }: Store, upload: string): string {
  return prepareTemporaryPath(home, `${upload}.part`)
}

/** Stores one part of an uploaded trace. A page knows no paths, so it sends a trace in parts, and the data folder keeps the copy. */
export async function uploadPart(store: Store, part: Uint8Array, upload: string): Promise<void> {
  await appendFile(uploadPath(store, upload), part)
}

export async function importUpload(
  store: Store,
  upload: string,
  fileName: string,
): Promise<ImportedWorkload> {
  const draft = uploadPath(store, upload)
  try {
    const trace = await describeTrace(draft, fileName)
    const path = join(store.home, 'traces', trace.sha256)
    await mkdir(join(store.home, 'traces'), { recursive: true })
    await rename(draft, path)
    return addWorkload(store, { ...trace, path }, fileName)
  } finally {
    await removeTemporary(draft)
  }
}

export function importedWorkloads(store: Store): ImportedWorkload[] {
  return store.workloads.imported().map(toImportedWorkload)
}

function findImported(store: ImportStore, reference: string): Workload {
  const [hash = '', options] = reference.slice(IMPORTED.length).split(':')
  const workload = store.workloads.get(hash)
  if (options === undefined) return workload
  if (workload.kind === 'trace') return withTraceOptions(workload, optionsIn(options))
  throw new InputError(`The sizes of ${workload.name} are set when it is imported.`)
}

/** Finds an imported, generated or bundled workload. Imported traces that are joined by + are a mix. */
export function findWorkload(store: ImportStore, workload: string): Workload {
  if (workload.startsWith(IMPORTED)) {
    const members = workload.split('+')
    if (members.length === 1) return findImported(store, workload)
    return buildMix(members.map((member) => findWorkload(store, member.trim())))
  }
  const generated = generatedWorkload(workload)
  if (generated) return generated
  const { name, dimensions } = splitDimensions(workload)
  if (/[/\\]|\.[a-z]+$/i.test(name))
    throw new InputError(
      `"${name}" names a file, and the workbench opens none by its name. Remove it here, and give the file to the form.`,
    )
  return NETWORKS.get(name).load(dimensions)
}

export function addMask(store: ImportStore, mask: PackedMask): string {
  return IMPORTED + store.masks.add(mask)
}

export function findMask(store: ImportStore, value: unknown): PackedMask | undefined {
  const imported = typeof value === 'string' && value.startsWith(IMPORTED)
  return imported ? store.masks.get(value.slice(IMPORTED.length)) : undefined
}

/** Writes a network in Bankwise's own format. A bundled one keeps its blocks and dimensions. */
export function writeWorkloadYaml(store: Store, workload: string): string {
  const found = findWorkload(store, workload)
  if (found.kind !== 'network') throw new InputError(`${found.name} is not a network.`)
  if (workload.startsWith(IMPORTED)) return writeYamlNetwork(found)
  const { name, dimensions } = splitDimensions(workload)
  return NETWORKS.get(name).yaml(dimensions)
}
