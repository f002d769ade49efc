import { useVirtualizer } from '@tanstack/react-virtual'
import { type ReactNode, useEffect, useMemo, useRef } from 'react'
import { sum } from '../../sim/base/math'
import { useKept } from '../useKept'
import { type Order, readDirection, SortButton, sortRows } from './sorting'

const ROW_HEIGHT = 30

export interface Column<Row> {
  readonly label: string
  readonly help?: string
  /** In the place of the label. Such a column does not sort. */
  readonly head?: ReactNode
  readonly width: number
  readonly numeric?: boolean
  /** What it sorts by and, without `cell`, shows. */
  readonly value: (row: Row) => string | number | null
  readonly cell?: (row: Row) => ReactNode
}

interface Props<Row> {
  readonly label: string
  readonly rows: readonly Row[]
  readonly columns: readonly Column<Row>[]
  readonly idOf: (row: Row) => string
  readonly maxHeight: string | number
  /** The first of them is scrolled to. */
  readonly marked?: readonly string[]
  readonly onHover?: (row: Row | null) => void
}

/** A table of any length, which draws only the rows in sight. */
export function VirtualTable<Row>({
  label,
  rows,
  columns,
  idOf,
  maxHeight,
  marked,
  onHover,
}: Props<Row>): ReactNode {
  const [order, setOrder] = useKept<Order>(`order of ${label}`)
  const readSortValue = columns.find((column) => column.label === order?.column)?.value
  const sorted = useMemo(() => sortRows(rows, readSortValue, order), [rows, readSortValue, order])
  const frame = useRef<HTMLDivElement>(null)
  // eslint-disable-next-line react-hooks/incompatible-library -- The React compiler is not in use.
  const virtual = useVirtualizer({
    count: rows.length,
    getScrollElement: () => frame.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 6,
    scrollPaddingEnd: 2 * ROW_HEIGHT,
    useFlushSync: false,
  })
  const wanted = marked?.length ? sorted.findIndex((row) => idOf(row) === marked[0]) : -1
  useEffect(() => {
    if (wanted >= 0) virtual.scrollToIndex(wanted)
  }, [virtual, wanted])
  const items = virtual.getVirtualItems()
  const gap = (height: number): ReactNode => height > 0 && <tr aria-hidden style={{ height }} />
  return (
    <div
      ref={frame}
      role="group"
      aria-label={label}
      tabIndex={0}
      style={{ maxHeight, overflow: 'auto', overflowAnchor: 'none' }}
    >
      <table
        className="virtual"
        aria-rowcount={rows.length + 1}
        style={{ minWidth: sum(columns.map(({ width }) => width)) }}
      >
        <thead>
          <tr>
            {columns.map(({ label: name, help, head, width, numeric }) => (
              <th
                key={name}
                className={numeric ? 'number' : undefined}
                style={{ width }}
                title={help ?? name}
                aria-sort={readDirection(order, name)}
              >
                {head ?? (
                  <SortButton column={name} order={order} onChange={setOrder}>
                    {name}
                  </SortButton>
                )}
              </th>
            ))}
          </tr>
        </thead>
        <tbody onMouseLeave={() => onHover?.(null)} onBlur={() => onHover?.(null)}>
          {gap(items[0]?.start ?? 0)}
          {items.map(({ index }) => {
            const row = sorted[index]!
            const hover = (): void => onHover?.(row)
            return (
              <tr
                key={`${idOf(row)} ${index}`}
                aria-rowindex={index + 2}
                style={{ height: ROW_HEIGHT }}
                data-marked={marked?.includes(idOf(row)) || undefined}
                onMouseEnter={hover}
                onFocus={hover}
              >
                {columns.map(({ label: name, numeric, value, cell = value }) => (
                  <td
                    key={name}
                    className={numeric ? 'number' : undefined}
                    title={numeric ? undefined : String(value(row) ?? '')}
                  >
                    {cell(row)}
                  </td>
                ))}
              </tr>
            )
          })}
          {gap(virtual.getTotalSize() - (items.at(-1)?.end ?? 0))}
        </tbody>
      </table>
    </div>
  )
}
