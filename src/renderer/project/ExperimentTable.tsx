import { Anchor, Checkbox, Stack, Table, Text, VisuallyHidden } from '@mantine/core'
import type { ReactNode } from 'react'
import { Link } from 'wouter'
import type { ExperimentSummary } from '../../shared/records/records'
import { grouped } from '../../sim/base/math'
import { StatusBadge } from '../components/StatusBadge'
import { ExperimentMenu, Remarks } from './menus'
import type { useChosen } from './useChosen'

/** The heading and the width of each column. */
const COLUMNS = [
  [<VisuallyHidden>Chosen</VisuallyHidden>, 36],
  ['Name'],
  ['Workloads', '16%'],
  ['Schemes', '18%'],
  ['Runs', 64],
  ['Made', 120],
  ['Status', 110],
  [<VisuallyHidden>Actions</VisuallyHidden>, 48],
] as const

interface Props {
  readonly experiments: readonly ExperimentSummary[]
  readonly chosen: ReturnType<typeof useChosen>
}

export function ExperimentTable({ experiments, chosen }: Props): ReactNode {
  const cells = (experiment: ExperimentSummary): ReactNode[] => {
    const { id, name, workloads, schemes, createdAt, status, runCount } = experiment
    const list = (names: readonly string[]): ReactNode => (
      <Text inherit lineClamp={2} className="wraps" title={names.join(', ')}>
        {names.join(', ')}
      </Text>
    )
    return [
      <Checkbox
        size="xs"
        aria-label={`Choose ${name}`}
        checked={chosen.ids.has(id)}
        onChange={({ target }) => chosen.set([id], target.checked)}
      />,
      <Stack gap={2}>
        <Anchor
          component={Link}
          href={`/experiments/${id}`}
          size="sm"
          fw={550}
          className="wraps"
          lineClamp={2}
        >
          {name}
        </Anchor>
        <Remarks item={experiment} lines={1} />
      </Stack>,
      list(workloads),
      list(schemes),
      grouped(runCount),
      new Date(createdAt).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' }),
      <StatusBadge status={status} />,
      <ExperimentMenu experiment={experiment} />,
    ]
  }
  return (
    <Table highlightOnHover layout="fixed" fz={13}>
      <Table.Thead>
        <Table.Tr>
          {COLUMNS.map(([label, width], column) => (
            <Table.Th key={column} w={width}>
              {label}
            </Table.Th>
          ))}
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {experiments.map((experiment) => (
          <Table.Tr key={experiment.id}>
            {cells(experiment).map((cell, column) => (
              <Table.Td key={column}>{cell}</Table.Td>
            ))}
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  )
}
