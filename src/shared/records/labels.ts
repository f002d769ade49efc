import { z } from 'zod'
import { text } from '../../sim/base/schema'

export const STATES = ['active', 'archived', 'deleted'] as const

/** What a user can change of a project or an experiment. */
export const LABELS = z.object({
  name: text(),
  notes: z.string().max(20_000, 'Notes may have 20,000 characters.'),
  tags: z.array(text(60)).max(40, 'There may be 40 tags.').readonly(),
  state: z.enum(STATES),
})
export type Labels = z.infer<typeof LABELS>

export const LABEL_CHANGES = LABELS.partial()
export type LabelChanges = z.infer<typeof LABEL_CHANGES>

/** Some labels as a writer last read them. They are only compared, and so have no limits. */
export const EXPECTED_LABELS = z
  .object({
    name: z.string(),
    notes: z.string(),
    tags: z.array(z.string()).readonly(),
    state: z.enum(STATES),
  })
  .partial()

/** The name or, if that is taken, the same with the first number that makes it new. */
export function freeName(
  name: string,
  taken: readonly string[],
  ending = (copy: number): string => ` (${copy})`,
): string {
  const names = new Set(taken.map((each) => each.toLowerCase()))
  let free = name
  for (let copy = 2; names.has(free.toLowerCase()); copy++) free = name.slice(0, 190) + ending(copy)
  return free
}
