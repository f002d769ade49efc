import { Table } from '@mantine/core'
import { type ReactNode, useMemo } from 'react'
import { pairLayers } from '../../shared/compare/pair-layers'
import { type Order, readDirection, SortButton, sortRows } from '../components/sorting'
import { usePages } from '../components/usePages'
import { useKept } from '../useKept'
import {
  buildColumnGroups,
  buildLeadingColumns,
  type ColumnGroup,
  type LayerColumn,
  type LayerTableSource,
} from './layer-columns'

const DIVIDER = { borderLeft: '1px solid var(--mantine-color-default-border)' }

export function LayerTable(source: LayerTableSource): ReactNode {
  const { runs } = source
  const [order, setOrder] = useKept<Order>('order of layers')
  const layers = useMemo(
    () =>
      pairLayers(runs.map((run) => run.layers)).map((pair, at) => ({ ...pair, number: at + 1 })),
    [runs],
  )
  const leading = buildLeadingColumns(source)
  const groups = buildColumnGroups(source)
  const columns = [...leading, ...groups.flatMap((group) => group.columns)]
  const sortedBy = columns.find(({ key }) => key === order?.column)
  const { rows, pager } = usePages(sortRows(layers, sortedBy?.value, order))
  const divide = (column: LayerColumn): typeof DIVIDER | undefined =>
    groups.some((group) => group.columns[0] === column) ? DIVIDER : undefined
  const header = (column: LayerColumn, group?: ColumnGroup): ReactNode => (
    <Table.Th
      key={column.key}
      scope="col"
      rowSpan={group ? undefined : 2}
      fw={group && 500}
      ta={column.numeric ? 'right' : undefined}
      style={divide(column)}
      title={column.help}
      aria-sort={readDirection(order, column.key)}
    >
      <SortButton
        column={column.key}
        order={order}
        onChange={setOrder}
        aria-label={group && `${column.label}, ${group.name}`}
      >
        {column.label}
      </SortButton>
    </Table.Th>
  )
  return (
    <>
      <Table.ScrollContainer minWidth={600} maxHeight={440} type="native" tabIndex={0}>
        <Table stickyHeader highlightOnHover fz={13} verticalSpacing={4} horizontalSpacing={6}>
          <Table.Thead>
            <Table.Tr>
              {leading.map((column) => header(column))}
              {groups.map(({ heading, columns: own }) => (
                <Table.Th key={own[0]!.key} scope="colgroup" colSpan={own.length} style={DIVIDER}>
                  {heading}
                </Table.Th>
              ))}
            </Table.Tr>
            <Table.Tr c="dimmed">
              {groups.flatMap((group) => group.columns.map((column) => header(column, group)))}
            </Table.Tr>
          </Table.Thead>
          <Table.Tbody>
            {rows.map((row) => (
              <Table.Tr key={row.key}>
                {columns.map((column) => (
                  <Table.Td
                    key={column.key}
                    className={column.numeric ? 'number' : undefined}
                    c={column.dimmed ? 'dimmed' : undefined}
                    style={divide(column)}
                  >
                    {(column.cell ?? column.value)(row)}
                  </Table.Td>
                ))}
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
      </Table.ScrollContainer>
      {pager}
    </>
  )
}
