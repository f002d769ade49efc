import { detectEncoding } from '../../sim/base/text'
import { SNIFFED_BYTES } from '../../sim/workload/workload'
import { api } from '../api'
import { queries } from '../queries'
import { buildDraftAddress, createDraftKey } from './draft-keys'

/** Whether a file has the top-level fields of an experiment, in YAML or JSON. It need not be a valid one. */
export async function isExperimentFile(file: File): Promise<boolean> {
  const head = new Uint8Array(await file.slice(0, SNIFFED_BYTES).arrayBuffer())
  const text = new TextDecoder(detectEncoding(head)).decode(head)
  return /(^|^\{\s*|^\{?\s*")(workloads|schemes)"?\s*:/m.test(text)
}

/** Stores an experiment file's text as a new draft, beside any others. Returns the draft's address. */
export async function openExperimentFile(projectId: string, text: string): Promise<string> {
  const id = { projectId, key: createDraftKey('file') }
  await api.drafts.save({ ...id, text, base: null, writer: id.key })
  void queries.invalidateQueries({ queryKey: ['drafts'] })
  return buildDraftAddress(id)
}
