import { Box, Group, Progress, Text } from '@mantine/core'
import type { ReactNode } from 'react'
import { describeCase } from '../../shared/comparison'
import { looksOf } from '../../shared/figure/palette'
import type { Run, RunProgress } from '../../shared/records'
import { Panel } from '../components/Panel'
import { Problem } from '../components/Problem'
import { SchemeName } from '../components/SchemeName'
import { StatusBadge } from '../components/StatusBadge'

const MOST_ROWS = 12

interface Props {
  readonly runs: readonly Run[]
  readonly progress: readonly RunProgress[]
}

export function ProgressPanel({ runs, progress }: Props): ReactNode {
  const looks = looksOf(runs.map(({ scheme }) => scheme))
  const rows = runs.map((run, index) => ({ progress: 0, ...run, ...progress[index] }))
  const unfinished = rows.filter(({ status }) => status !== 'done')
  const shown = rows.length <= MOST_ROWS ? rows : unfinished.slice(0, MOST_ROWS)
  return (
    <Panel
      title="Runs"
      actions={
        <Text
          size="sm"
          c="dimmed"
        >{`${rows.length - unfinished.length} of ${rows.length} done`}</Text>
      }
    >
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
