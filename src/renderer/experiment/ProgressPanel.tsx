import { Box, Group, Progress, Text } from '@mantine/core'
import { useQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { describeCase } from '../../shared/compare/comparison'
import { assignLooks } from '../../shared/figure/palette'
import { isActive, type Run, type RunProgress } from '../../shared/records/records'
import { formatTimeLeft } from '../../shared/text/units'
import { api } from '../api'
import { Panel } from '../components/Panel'
import { Problem } from '../components/Problem'
import { SchemeName } from '../components/SchemeName'
import { StatusBadge } from '../components/StatusBadge'

const MOST_ROWS = 12
const POLL_MS = 1000
const SLURM_POLL_MS = 15_000

interface Props {
  readonly experiment: string
  readonly runs: readonly Run[]
  readonly progress: readonly RunProgress[]
}

export function ProgressPanel({ experiment, runs, progress }: Props): ReactNode {
  // What a cluster has finished comes in only when someone collects it.
  const { data: summary, error } = useQuery({
    queryKey: ['experiments', 'summary', experiment],
    async queryFn() {
      const found = await api.experiments.summary({ experiment })
      if (found.executor === 'slurm' && isActive(found.status))
        await api.experiments.collect({ experiment })
      return found
    },
    refetchInterval: ({ state }) => (state.data?.executor === 'slurm' ? SLURM_POLL_MS : POLL_MS),
  })
  const remarks = [
    summary?.executor === 'slurm' && 'on Slurm',
    summary?.secondsLeft && formatTimeLeft(summary.secondsLeft),
  ]
  const looks = assignLooks(runs)
  const rows = runs.map((run, index) => ({ progress: 0, ...run, ...progress[index] }))
  const unfinished = rows.filter(({ status }) => status !== 'done')
  const shown = rows.length <= MOST_ROWS ? rows : unfinished.slice(0, MOST_ROWS)
  return (
    <Panel
      title="Runs"
      actions={
        <Text size="sm" c="dimmed">
          {[`${rows.length - unfinished.length} of ${rows.length} done`, ...remarks]
            .filter(Boolean)
            .join(', ')}
        </Text>
      }
    >
      <Problem error={error} />
      {shown.map(({ id, scheme, workload, point, status, progress, error }) => (
        <div key={id}>
          <Group wrap="nowrap" mb={error ? 'xs' : 0}>
            <Text size="sm" w="32%" truncate>
              <SchemeName name={scheme} color={looks.get(scheme)?.color} />
              <Text span inherit c="dimmed">{` on ${describeCase({ workload, point })}`}</Text>
            </Text>
            <Progress
              flex={1}
              value={100 * progress}
              animated={status === 'running'}
              aria-label={`Progress of ${scheme}`}
            />
            <Box w={96} ta="right">
              <StatusBadge status={status} />
            </Box>
          </Group>
          <Problem error={error} />
        </div>
      ))}
    </Panel>
  )
}
