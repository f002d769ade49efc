import { InputError } from '../../sim/base/errors'
import type { OpenDimensions } from '../../sim/workload/dimensions'
import { isOnnx, loadNetworkBytes } from '../../sim/workload/load-bytes'
import type { Dimensions } from '../../sim/workload/network'
import type { ByteSource } from '../../sim/workload/onnx/strip'
import { readNpy } from '../../sim/workload/sparsity/npy'
import { MAX_CORES } from '../../sim/workload/trace/mix'
import { SNIFFED_BYTES, startsAsTrace } from '../../sim/workload/workload'
import { api } from '../api'

const PART_BYTES = 4 * 2 ** 20

/** The key of the mutations that read a file into a draft. Run waits for them. */
export const READING_FILE = ['reading a file']

/** A workload that the user chose, before its open dimensions have sizes. */
export interface Choice {
  readonly open: OpenDimensions
  /** For an ONNX model: the same, with the real zeros of its weights. */
  readonly withZeros?: Choice['sized'] | undefined
  /** What stands for it, at these sizes, in an experiment. */
  readonly sized: (given: Dimensions) => Promise<string> | string
}

async function read(file: File, offset: number, length: number): Promise<Uint8Array<ArrayBuffer>> {
  return new Uint8Array(await file.slice(offset, offset + length).arrayBuffer())
}

function createByteSource(file: File): ByteSource {
  return { size: file.size, read: read.bind(null, file) }
}

export async function isTrace(file: File): Promise<boolean> {
  return startsAsTrace(await read(file, 0, SNIFFED_BYTES))
}

/** Returns what stands for the trace in an experiment. */
export async function uploadTrace(file: File): Promise<string> {
  let upload: string | undefined
  for (let offset = 0; offset < file.size; offset += PART_BYTES) {
    upload = await api.workloads.upload({
      upload,
      part: new Blob([await read(file, offset, PART_BYTES)]),
    })
  }
  return (await api.workloads.importUpload({ upload: upload!, fileName: file.name })).workload
}

/** A network's weights are left behind here, so a model of any size imports at once, also over SSH. */
async function openNetwork(file: File): Promise<Choice> {
  const fileName = file.name
  const bytes = new Uint8Array(await loadNetworkBytes(createByteSource(file), fileName))
  const content = new Blob([bytes])
  const sized = async (dimensions: Dimensions, zeros?: (string | null)[]): Promise<string> =>
    (await api.workloads.importNetwork({ fileName, content, dimensions, zeros })).workload
  const withZeros = async (dimensions: Dimensions): Promise<string> => {
    const { readWeightMasks } = await import('../../sim/workload/onnx/zeros')
    const external = (location: string): never => {
      throw new InputError(
        `Its weights are in ${location}. Read such a model's zeros with "bankwise compare --weight-density onnx".`,
      )
    }
    return sized(
      dimensions,
      await readWeightMasks({ model: createByteSource(file), external }, fileName, dimensions),
    )
  }
  const open = await api.workloads.dimensionsOf({ fileName, content })
  return { open, sized, withZeros: isOnnx(bytes) ? withZeros : undefined }
}

/** Returns what stands for the mask in an experiment. */
export async function importMask(file: File): Promise<string> {
  return api.workloads.importMask(await readNpy(createByteSource(file), file.name))
}

/** Several traces are a mix. */
export async function openFiles(files: File[]): Promise<Choice> {
  const areTraces = await Promise.all(files.map(isTrace))
  if (files.length === 1 && !areTraces[0]) return openNetwork(files[0]!)
  if (files.length === 0 || files.length > MAX_CORES || areTraces.includes(false)) {
    throw new InputError(
      `Drop one file: a trace, or a network without any external data. Or drop up to ${MAX_CORES} CPU traces, for a mix.`,
    )
  }
  const workload = (await Promise.all(files.map(uploadTrace))).join('+')
  return { open: {}, sized: () => workload }
}
