import { api } from '../api'
import { queries } from '../queries'
import { buildDraftAddress, createDraftKey } from './draft-keys'

/** Stores an experiment file's text as a new draft, beside any others. Returns the draft's address. */
export async function openExperimentFile(projectId: string, text: string): Promise<string> {
  const id = { projectId, key: createDraftKey('file') }
  await api.drafts.save({ ...id, text, base: null, writer: id.key })
  void queries.invalidateQueries({ queryKey: ['drafts'] })
  return buildDraftAddress(id)
}
