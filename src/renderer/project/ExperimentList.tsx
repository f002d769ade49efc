import {
  Anchor,
  Button,
  Checkbox,
  Group,
  Paper,
  Stack,
  Table,
  Text,
  VisuallyHidden,
} from '@mantine/core'
import { type ReactNode, useState } from 'react'
import { Link, useLocation } from 'wouter'
import { toRanges } from '../../shared/compare/ranges'
import type { ExperimentSummary } from '../../shared/api/records'
import { grouped } from '../../sim/base/math'
import { api } from '../api'
import { attempt } from '../changes'
import { Empty } from '../components/Empty'
import { Loaded } from '../components/Loaded'
import { StatusBadge } from '../components/StatusBadge'
import { useExperiments } from '../queries'
import { ExperimentMenu, Remarks } from './menus'
import { nothingOn, Shelves, USUAL_SHELF } from './Shelves'
import { useChosen } from './useChosen'

const PAGE = 50

export function ExperimentList({ projectId }: { readonly projectId: string }): ReactNode {
  const [shelf, setShelf] = useState(USUAL_SHELF)
  // The ids before which each page after the first starts.
  const [starts, setStarts] = useState<string[]>([])
  const page = useExperiments({ projectId, ...shelf, limit: PAGE, before: starts.at(-1) })
  const last = page.data?.[PAGE - 1]
  const chosen = useChosen()
  const [, navigate] = useLocation()
  const compare = async (): Promise<void> => {
    const runs = await Promise.all(
      [...chosen.ids].map((experiment) => api.experiments.progress({ experiment })),
    )
    navigate(`/projects/${projectId}/compare/${toRanges(runs.flat().map(({ id }) => id))}`)
  }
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
  const head = [
    [<VisuallyHidden>Chosen</VisuallyHidden>, 36],
    ['Name'],
    ['Workloads', '16%'],
    ['Schemes', '18%'],
    ['Runs', 64],
    ['Made', 120],
    ['Status', 110],
    [<VisuallyHidden>Actions</VisuallyHidden>, 48],
  ] as const
  const table = (experiments: ExperimentSummary[]): ReactNode => (
    <Table highlightOnHover layout="fixed" fz={13}>
      <Table.Thead>
        <Table.Tr>
          {head.map(([label, width], column) => (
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
  return (
    <Stack gap="sm">
      <Shelves
        shelf={shelf}
        onChange={(changed) => {
          setShelf(changed)
          setStarts([])
        }}
      >
        <Button
          size="xs"
          ml="auto"
          variant="light"
          disabled={chosen.ids.size === 0}
          onClick={() => void attempt(compare)}
        >
          {chosen.ids.size > 0
            ? `Compare the ${chosen.ids.size} chosen`
            : 'Tick experiments to compare them'}
        </Button>
      </Shelves>
      <Paper withBorder p="xs">
        <Loaded query={page}>
          {(experiments) =>
            experiments.length > 0 ? (
              table(experiments)
            ) : (
              <Empty>
                {nothingOn(shelf) ??
                  'No experiments yet. Choose New experiment to compare schemes on a network.'}
              </Empty>
            )
          }
        </Loaded>
      </Paper>
      {(last ?? starts.length > 0) && (
        <Group justify="end" gap="xs">
          <Button
            size="xs"
            variant="default"
            disabled={starts.length === 0}
            onClick={() => setStarts(starts.slice(0, -1))}
          >
            Later
          </Button>
          <Button
            size="xs"
            variant="default"
            disabled={!last}
            onClick={() => setStarts([...starts, last!.id])}
          >
            Earlier
          </Button>
        </Group>
      )}
    </Stack>
  )
}
