import { UnstyledButton } from '@mantine/core'
import type { ReactNode } from 'react'

const collator = new Intl.Collator(undefined, { numeric: true })
const ARROWS = { ascending: '\u00a0↑', descending: '\u00a0↓' }

/** The column that a table is sorted by. */
export interface Order {
  readonly column: string
  readonly direction: keyof typeof ARROWS
}

/** Rows without a value come last, in either direction. */
export function sortRows<Row>(
  rows: readonly Row[],
  readValue: ((row: Row) => string | number | null) | undefined,
  order: Order | undefined,
): readonly Row[] {
  if (!readValue || !order) return rows
  const sign = order.direction === 'ascending' ? 1 : -1
  return rows.toSorted((first, second) => {
    const a = readValue(first)
    const b = readValue(second)
    if (a === null || b === null) return Number(a === null) - Number(b === null)
    return sign * (typeof a === 'number' ? a - Number(b) : collator.compare(a, String(b)))
  })
}

/** The `aria-sort` of a column's header. */
export function readDirection(
  order: Order | undefined,
  column: string,
): Order['direction'] | undefined {
  return order?.column === column ? order.direction : undefined
}

interface Props {
  readonly column: string
  readonly order: Order | undefined
  readonly onChange: (order: Order) => void
  /** For a header whose text does not tell it from the others. */
  readonly 'aria-label'?: string | undefined
  readonly children: string
}

/** A header's text. A click sorts by its column, and another turns the order round. */
export function SortButton({ column, order, onChange, children, ...props }: Props): ReactNode {
  const direction = readDirection(order, column)
  return (
    <UnstyledButton
      {...props}
      fz="inherit"
      fw="inherit"
      ta="inherit"
      lh={1.15}
      style={{ whiteSpace: 'normal' }}
      onClick={() =>
        onChange({ column, direction: direction === 'ascending' ? 'descending' : 'ascending' })
      }
    >
      {children + (direction ? ARROWS[direction] : '')}
    </UnstyledButton>
  )
}
