import type { DraftId } from '../../shared/api/contracts/drafts'
import { api } from '../api'
import { recordChange } from '../undo'
import { draftIn, NEW_EXPERIMENT, textWith } from './draft'
import { DraftDocument } from './draft-document'
import { isExperimentKey } from './draft-keys'
import { DraftSaver } from './draft-saver'

/** A draft that a screen shows. */
export interface OpenDraft {
  readonly id: DraftId
  readonly document: DraftDocument
  readonly saver: DraftSaver
  /** Its text before any change. */
  readonly start: string
  /** What the user should know of the experiment that it starts from. */
  readonly notes: readonly string[]
  /** The references to the versions of hardware which that experiment had, and the library has no longer. */
  readonly pinned: readonly string[]
  /** Whether it changes an experiment, and had changes already when it was opened. */
  readonly isResumed: boolean
}

/** A draft keeps its document while the user looks elsewhere, as its undo history refers to that. */
const opened = new Map<string, Pick<OpenDraft, 'document' | 'saver'>>()

type Origin = Pick<OpenDraft, 'start' | 'notes' | 'pinned'>

const BLANK: Origin = { start: NEW_EXPERIMENT, notes: [], pinned: [] }

async function loadStart({ key }: DraftId): Promise<Origin> {
  if (!isExperimentKey(key)) return BLANK
  const [{ name }, { yaml, notes, pinned }] = await Promise.all([
    api.experiments.summary({ experiment: key }),
    api.experiments.source({ experiment: key }),
  ])
  const changed = { name: `${name.slice(0, 190)} (changed)` }
  return { start: draftIn(yaml) ? textWith(yaml, changed) : yaml, notes, pinned }
}

export async function openDraft(id: DraftId): Promise<OpenDraft> {
  const name = `${id.projectId} ${id.key}`
  const document = opened.get(name)?.document ?? new DraftDocument(NEW_EXPERIMENT, recordChange)
  const saver = opened.get(name)?.saver ?? new DraftSaver(id, document)
  opened.set(name, { document, saver })
  const loading = loadStart(id)
  // A stored draft outlives the experiment that it started from.
  const origin = await loading.catch(() => undefined)
  await saver.open(async () => (await loading).start)
  const isResumed =
    origin !== undefined && isExperimentKey(id.key) && document.read().text !== origin.start
  return { id, document, saver, isResumed, ...(origin ?? BLANK) }
}

/** Takes a draft back to its start, and out of the list. */
export async function discardOpenDraft({ document, saver, start }: OpenDraft): Promise<void> {
  document.edit({ what: 'discarded the draft' }, start, true)
  await saver.remove(start)
}
