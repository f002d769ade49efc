import type { Labels } from '../../shared/api/labels'

/** As a row has it. */
export type Stored<T extends Labels> = Omit<T, 'tags'> & { readonly tags: string }

export function parseLabels<Row extends { readonly tags: string }>(
  row: Row,
): Omit<Row, 'tags'> & Pick<Labels, 'tags'> {
  return { ...row, tags: JSON.parse(row.tags) as string[] }
}
