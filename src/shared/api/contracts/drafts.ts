import { oc, type } from '@orpc/contract'
import { z } from 'zod'
import type { RunSettings } from '../../../sim/experiment/expand'

const DRAFT_ID = z.object({
  projectId: z.string(),
  key: z.string().regex(/^[\w-]{1,64}$/, 'This is not the address of a draft.'),
})
const DRAFT_WRITE = DRAFT_ID.extend({
  text: z.string(),
  /** The stored text that the writer started from, or `null` if there was none. */
  base: z.string().nullable(),
  /** Names the page that writes. It may replace its own text without waiting for an answer. */
  writer: z.string().max(64),
})

export type DraftId = z.infer<typeof DRAFT_ID>
export type DraftWrite = z.infer<typeof DRAFT_WRITE>

/** The YAML of an experiment that has not been run yet. */
export interface StoredDraft extends Pick<DraftWrite, 'key' | 'text' | 'writer'> {
  /** ISO 8601. */
  readonly changedAt: string
}

export const DRAFTS_CONTRACT = {
  drafts: {
    /** A project's drafts, the last changed first. `experiment` is the name of the one that a draft changes. */
    list: oc
      .input(DRAFT_ID.pick({ projectId: true }))
      .output(type<(StoredDraft & { experiment: string | null })[]>()),
    get: oc.input(DRAFT_ID).output(type<StoredDraft | null>()),
    /** Fails as a stale write if another writer has stored a text other than `base`. */
    save: oc.input(DRAFT_WRITE).output(type<void>()),
    /** Removes a draft if it still has this text, and answers whether it is gone. */
    discard: oc.input(DRAFT_ID.extend({ text: z.string() })).output(type<boolean>()),
    /** What an experiment would run on with this accelerator and device, which the catalog need not list. */
    hardware: oc
      .input(z.object({ preset: z.string().optional(), device: z.string().optional() }))
      .output(type<Pick<RunSettings, 'accelerator' | 'dram'>>()),
  },
}
