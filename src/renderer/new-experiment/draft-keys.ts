import type { DraftId } from '../../shared/api/contracts/drafts'

/** The key of the draft that "New experiment" opens. "Change and run again" uses the experiment's id. */
export const NEW_DRAFT = 'new'

export function isExperimentKey(key: string): boolean {
  return /^\d+$/.test(key)
}

/** A key that no draft has: for a dropped file, or for the version that is set aside in a conflict. */
export function createDraftKey(kind: 'file' | 'version'): string {
  return `${kind}-${crypto.randomUUID().slice(0, 13)}`
}

export function buildDraftAddress({ projectId, key }: DraftId): string {
  return `/projects/${projectId}/new${key === NEW_DRAFT ? '' : `/${key}`}`
}
