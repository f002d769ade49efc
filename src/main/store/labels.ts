import type { Labels } from '../../shared/records/labels'
import { STORED_TAGS } from '../stored/experiment'
import { restoreColumn } from '../stored/restore'

/** A project or an experiment as its row has it, with the tags as JSON. */
export type Stored<T extends Labels> = Omit<T, 'tags'> & { readonly tags: string }

export function parseLabels<Row extends { readonly tags: string }>(
  row: Row,
): Omit<Row, 'tags'> & Pick<Labels, 'tags'> {
  return { ...row, tags: restoreColumn(STORED_TAGS, row.tags) }
}
