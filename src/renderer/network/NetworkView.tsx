import { Group, Table, Tabs, Text } from '@mantine/core'
import type { ReactNode } from 'react'
import { shortLayerName } from '../../sim/workload/names'
import { LAYER_COLUMNS, layersInOrder, listTotals } from '../../shared/text/network'
import { grouped } from '../../sim/base/math'
import type { NetworkSummary } from '../../sim/workload/summary'
import { usePages } from '../components/usePages'

/** What was read, so that the user can check it before a run. */
export function NetworkView({ summary }: { readonly summary: NetworkSummary }): ReactNode {
  const layers = layersInOrder(summary)
  const { skipped, notes } = summary
  return (
    <>
      <Group justify="space-between" gap="sm">
        {listTotals(summary).map(([label, value]) => (
          <div key={label}>
            <Text size="xs" c="dimmed">
              {label}
            </Text>
            <Text fw={620}>{value}</Text>
          </div>
        ))}
      </Group>
      <Tabs defaultValue="layers" keepMounted={false}>
        <Tabs.List>
          <Tabs.Tab value="layers">Layers ({grouped(layers.length)})</Tabs.Tab>
          <Tabs.Tab value="skipped" disabled={skipped.length === 0}>
            Skipped nodes ({grouped(skipped.length)})
          </Tabs.Tab>
        </Tabs.List>
        <Tabs.Panel value="layers">
          <Rows items={layers} columns={LAYER_COLUMNS} />
        </Tabs.Panel>
        <Tabs.Panel value="skipped">
          <Rows
            items={skipped}
            columns={[
              { label: 'Operator', text: ({ operator }) => operator },
              { label: 'Why it is no layer', text: ({ reason }) => reason },
            ]}
          />
        </Tabs.Panel>
      </Tabs>
      {notes.map((note, index) => (
        <Text key={index} size="xs" c="dimmed">
          {note}
        </Text>
      ))}
    </>
  )
}

interface RowsProps<T> {
  readonly items: readonly T[]
  readonly columns: readonly {
    label: string
    help?: string
    numeric?: boolean
    text(item: T): string
  }[]
}

function Rows<T extends { name: string }>({ items, columns }: RowsProps<T>): ReactNode {
  const { rows, first, pager } = usePages(items)
  return (
    <>
      <Table.ScrollContainer minWidth={640} maxHeight={260} type="native" tabIndex={0} mb={4}>
        <Table stickyHeader fz="xs" verticalSpacing={4}>
          <Table.Thead>
            <Table.Tr>
              <Table.Th>Name</Table.Th>
              {columns.map(({ label, help, numeric }) => (
                <Table.Th key={label} title={help} ta={numeric ? 'right' : undefined}>
                  {label}
                </Table.Th>
              ))}
            </Table.Tr>
          </Table.Thead>
          <Table.Tbody>
            {rows.map((item, index) => (
              <Table.Tr key={first + index}>
                <Table.Td title={item.name}>{shortLayerName(item.name)}</Table.Td>
                {columns.map((column) => (
                  <Table.Td key={column.label} className={column.numeric ? 'number' : undefined}>
                    {column.text(item)}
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
