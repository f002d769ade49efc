import type { Labels } from '../../shared/records/labels'
import { readColumn } from '../stored/columns'
import { STORED_TAGS } from '../stored/experiment'

/** A project or an experiment as its row has it, with the tags as JSON. */
export type Stored<T extends Labels> = Omit<T, 'tags'> & { readonly tags: string }

/** Damaged tags read as none. */
export function parseLabels<Row extends { readonly tags: string }>(
  row: Row,
): Omit<Row, 'tags'> & Pick<Labels, 'tags'> {
  return { ...row, tags: readColumn(STORED_TAGS, row.tags).value ?? [] }
}
