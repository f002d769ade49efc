import { Group, Table, Text } from '@mantine/core'
import { useQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { shortLayerName } from '../../shared/comparison'
import { grouped } from '../../sim/base/math'
import type { NetworkSummary } from '../../sim/workload/summary'
import { api } from '../api'
import { Loaded } from '../components/Loaded'

/** What was read, so that the user can check it before a run. */
export function WorkloadFacts({ workload }: { readonly workload: string }): ReactNode {
  const summary = useQuery({
    queryKey: ['workload', workload],
    queryFn: () => api.workloads.inspect({ workload }),
  })
  return (
    <Loaded query={summary}>
      {(data) =>
        'requests' in data ? (
          <Text size="sm">
            {data.requests} Only a scheme's mapping applies to it, and no accelerator.
          </Text>
        ) : (
          <Facts {...data} />
        )
      }
    </Loaded>
  )
}

function Facts({ macs, weights, layers, otherLayers, skipped, notes }: NetworkSummary): ReactNode {
  const totals = {
    MACs: macs,
    Weights: weights,
    'Conv and FC': layers.length,
    'Pool and add': otherLayers.length,
  }
  const operators = [...new Set(skipped.map(({ operator }) => operator))].join(', ')
  const remarks = [
    ...(skipped.length > 0
      ? [`${skipped.length} nodes move no data of their own: ${operators}.`]
      : []),
    ...notes,
  ]
  return (
    <>
      <Group justify="space-between" gap="sm">
        {Object.entries(totals).map(([label, value]) => (
          <div key={label}>
            <Text size="xs" c="dimmed">
              {label}
            </Text>
            <Text fw={620}>{grouped(value)}</Text>
          </div>
        ))}
      </Group>
      <Table.ScrollContainer minWidth={320} maxHeight={230} type="native" tabIndex={0}>
        <Table stickyHeader fz="xs" verticalSpacing={4}>
          <Table.Thead>
            <Table.Tr>
              <Table.Th>Layer</Table.Th>
              <Table.Th className="number">Output</Table.Th>
              <Table.Th className="number">MACs</Table.Th>
            </Table.Tr>
          </Table.Thead>
          <Table.Tbody>
            {layers.map(({ name, output, macs }) => (
              <Table.Tr key={name}>
                <Table.Td title={name}>{shortLayerName(name)}</Table.Td>
                <Table.Td className="number">{`${output.height} × ${output.width} × ${output.channels}`}</Table.Td>
                <Table.Td className="number">{grouped(macs)}</Table.Td>
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
      </Table.ScrollContainer>
      {remarks.map((remark) => (
        <Text key={remark} size="xs" c="dimmed">
          {remark}
        </Text>
      ))}
    </>
  )
}
