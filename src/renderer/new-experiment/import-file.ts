import type { ImportedWorkload } from '../../shared/records'
import { InputError } from '../../sim/base/errors'
import { loadNetworkBytes } from '../../sim/workload/load-bytes'
import { SNIFFED_BYTES, startsAsTrace } from '../../sim/workload/workload'
import { api } from '../api'

const PART_BYTES = 4 * 2 ** 20

/** A network's weights are left behind here, so a model of any size imports at once, also over SSH. */
export async function importFiles([file, ...others]: File[]): Promise<ImportedWorkload> {
  if (!file || others.length > 0) {
    throw new InputError(
      'Drop one file: an ONNX model without its external data, a YAML network, or a trace.',
    )
  }
  const read = async (offset: number, length: number): Promise<Uint8Array<ArrayBuffer>> =>
    new Uint8Array(await file.slice(offset, offset + length).arrayBuffer())
  if (!startsAsTrace(await read(0, SNIFFED_BYTES))) {
    const bytes = await loadNetworkBytes({ size: file.size, read }, file.name)
    return api.workloads.importNetwork({
      fileName: file.name,
      content: new Blob([new Uint8Array(bytes)]),
    })
  }
  let upload: string | undefined
  for (let offset = 0; offset < file.size; offset += PART_BYTES) {
    upload = await api.workloads.upload({
      upload,
      part: new Blob([await read(offset, PART_BYTES)]),
    })
  }
  return api.workloads.importUpload({ upload: upload!, fileName: file.name })
}
