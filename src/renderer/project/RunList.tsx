import { Button, Group, Paper, Stack, Text, TextInput } from '@mantine/core'
import { IconSearch } from '@tabler/icons-react'
import { useQuery } from '@tanstack/react-query'
import { type ReactNode, useDeferredValue, useMemo, useState } from 'react'
import { useLocation } from 'wouter'
import { toRanges } from '../../shared/compare/ranges'
import { describeCase, describeMetric, describePoint } from '../../shared/compare/comparison'
import { assignLooks } from '../../shared/figure/palette'
import { isActive, LISTED_METRICS, type ListedRun } from '../../shared/records/records'
import { formatValue } from '../../shared/text/units'
import { grouped } from '../../sim/base/math'
import { METRICS } from '../../sim/run/metrics'
import { api } from '../api'
import { RunDialog, RunLink } from '../compare/RunDialog'
import { Empty } from '../components/Empty'
import { Loaded } from '../components/Loaded'
import { SchemeName } from '../components/SchemeName'
import { type Column, VirtualTable } from '../components/VirtualTable'
import { IDLE_POLL_MS } from '../queries'
import { hasWords } from './Shelves'
import { useChosen } from './useChosen'

const MOST_RUNS = 50_000

const COLUMNS: Column<ListedRun>[] = [
  { label: 'Experiment', width: 120, value: ({ experiment }) => experiment },
  { label: 'Workload', width: 110, value: ({ workload }) => workload },
  { label: 'Swept values', width: 150, value: ({ point }) => describePoint(point) },
  {
    label: 'Scheme',
    width: 120,
    value: ({ scheme }) => scheme,
    cell: (run) => (
      <SchemeName oneLine name={run.scheme} color={assignLooks([run]).get(run.scheme)!.color} />
    ),
  },
  ...LISTED_METRICS.map((name, index): Column<ListedRun> => {
    const metric = METRICS.get(name)
    const value = ({ values }: ListedRun): number | null => values[index] ?? null
    const unfinished = ({ status }: ListedRun): string =>
      index > 0 ? '' : isActive(status) ? 'not done' : status
    return {
      label: metric.label,
      help: describeMetric(metric),
      width: name === 'dramCycles' ? 105 : 88,
      numeric: true,
      value,
      cell: (run) =>
        run.status === 'done' ? formatValue(value(run), metric.unit) : unfinished(run),
    }
  }),
]

export function RunList({ projectId }: { readonly projectId: string }): ReactNode {
  const runs = useQuery({
    queryKey: ['listed', projectId],
    queryFn: () => api.runs.list({ projectId, limit: MOST_RUNS }),
    refetchInterval: ({ state }) =>
      state.data?.some(({ status }) => isActive(status)) === true && IDLE_POLL_MS,
    structuralSharing: false,
  })
  return (
    <Loaded query={runs}>
      {(all) =>
        all.length > 0 ? (
          <Runs projectId={projectId} all={all} />
        ) : (
          <Empty>
            No runs yet. Those of every active experiment appear here, to be compared in any mix.
          </Empty>
        )
      }
    </Loaded>
  )
}

function Runs({ projectId, all }: { projectId: string; all: readonly ListedRun[] }): ReactNode {
  const [typed, setTyped] = useState('')
  const search = useDeferredValue(typed)
  const rows = useMemo(
    () =>
      search
        ? all.filter((run) =>
            hasWords(search, [run.experiment, describeCase(run), run.scheme, run.status]),
          )
        : all,
    [all, search],
  )
  const [opened, setOpened] = useState<string>()
  const chosen = useChosen()
  const [, navigate] = useLocation()
  const box = (label: string, ids: readonly string[]): ReactNode => (
    <input
      type="checkbox"
      aria-label={label}
      checked={ids.length > 0 && ids.every((id) => chosen.ids.has(id))}
      onChange={({ target }) => chosen.set(ids, target.checked)}
    />
  )
  const columns: Column<ListedRun>[] = [
    {
      label: 'Chosen',
      width: 38,
      head: box(
        'Choose all that are listed',
        rows.map(({ id }) => id),
      ),
      value: () => null,
      cell: ({ id }) => box(`Choose run ${id}`, [id]),
    },
    {
      label: 'Run',
      width: 64,
      value: parseRunNumber,
      cell: ({ id }) => <RunLink id={id} onOpen={setOpened} />,
    },
    ...COLUMNS,
  ]
  return (
    <Stack gap="sm">
      <Group gap="xs">
        <TextInput
          size="xs"
          w={280}
          aria-label="Search the runs"
          placeholder="Search, as in resnet18 dasc"
          leftSection={<IconSearch size={15} />}
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
        />
        <Text size="sm" c="dimmed" flex={1}>
          {`${grouped(rows.length)} of ${all.length === MOST_RUNS ? 'the latest ' : ''}${grouped(all.length)} runs`}
        </Text>
        <Button
          size="xs"
          variant="light"
          disabled={chosen.ids.size === 0}
          onClick={() => navigate(`/projects/${projectId}/compare/${toRanges(chosen.ids)}`)}
        >
          {chosen.ids.size > 0
            ? `Compare the ${grouped(chosen.ids.size)} chosen`
            : 'Tick runs to compare them'}
        </Button>
      </Group>
      <Paper withBorder p={4}>
        <VirtualTable
          label="Runs of the project"
          rows={rows}
          columns={columns}
          idOf={({ id }) => id}
          maxHeight="calc(100vh - 200px)"
        />
      </Paper>
      {opened && <RunDialog id={opened} onClose={() => setOpened(undefined)} />}
    </Stack>
  )
}

function parseRunNumber({ id }: ListedRun): number {
  return Number(id)
}
