import { Button, Group, List, SimpleGrid, Stack, Table, Text } from '@mantine/core'
import { useMutation, useQuery, type UseQueryResult } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import type { DoctorReport, Space, Unused } from '../../shared/records/storage'
import {
  describeFinding,
  describeHealth,
  describeUnused,
  listSpaceRows,
} from '../../shared/text/storage'
import { formatValue } from '../../shared/text/units'
import { api } from '../api'
import { Loaded } from '../components/Loaded'
import { Panel } from '../components/Panel'
import { Problem } from '../components/Problem'
import { queries } from '../queries'

const MOST_FINDINGS = 20

/** Its key is among the projects', so that it is measured again after a change to any. */
export function useSpace(): UseQueryResult<Space & { unused: Unused[] }> {
  return useQuery({ queryKey: ['projects', 'space'], queryFn: () => api.storage.space() })
}

/** What takes up the data folder's space, with the check and the clean-up of `bankwise doctor`. */
export function SpacePanel(): ReactNode {
  const space = useSpace()
  const doctor = useMutation({
    mutationFn: (dryRun: boolean) => api.storage.doctor({ dryRun }),
    onSettled: () => queries.invalidateQueries(),
  })
  const button = (label: string, dryRun: boolean): ReactNode => (
    <Button
      size="xs"
      variant={dryRun ? 'default' : 'light'}
      disabled={doctor.isPending && doctor.variables !== dryRun}
      loading={doctor.isPending && doctor.variables === dryRun}
      onClick={() => doctor.mutate(dryRun)}
    >
      {label}
    </Button>
  )
  const actions = (
    <Group gap="xs">
      {button('Check', true)}
      {button('Repair and clean up', false)}
    </Group>
  )
  return (
    <Panel title="Space used" actions={actions}>
      <Loaded query={space}>
        {(used) => (
          <SimpleGrid cols={2} spacing="xl">
            <Table
              className="numbers"
              fz={13}
              verticalSpacing={2}
              data={{ head: ['What', 'Size'], body: listSpaceRows(used) }}
            />
            <Stack gap="xs" className="wraps">
              <Text size="sm">
                {used.unused.length > 0
                  ? 'A clean-up removes these for good:'
                  : 'There is nothing to remove now.'}
              </Text>
              <Lines lines={used.unused.map(describeUnused)} />
              <Text size="sm" c="dimmed">
                It keeps all that an experiment, even in the trash, a figure, a draft, the library
                or the history needs. The data folder is {used.folder}.
              </Text>
            </Stack>
          </SimpleGrid>
        )}
      </Loaded>
      <Problem title="That did not finish" error={doctor.error} />
      <div role="status">
        {doctor.data && <Report report={doctor.data} dryRun={doctor.variables} />}
      </div>
    </Panel>
  )
}

function Report({ report, dryRun }: { report: DoctorReport; dryRun: boolean }): ReactNode {
  const { findings, unused, notes, backup, freedBytes } = report
  const unlisted = findings.length - MOST_FINDINGS
  return (
    <Stack gap={4} className="wraps">
      <Text size="sm" fw={600}>
        {describeHealth(report)}
        {!dryRun && ` Gave back ${formatValue(freedBytes, 'bytes')}.`}
      </Text>
      <Lines
        lines={[
          ...findings.slice(0, MOST_FINDINGS).map(describeFinding),
          ...(unlisted > 0 ? [`There are ${unlisted} more findings.`] : []),
          ...(dryRun ? [] : unused.map((each) => `Removed. ${describeUnused(each)}`)),
          ...(backup ? [`The database as it was before is in ${backup}.`] : []),
          ...notes,
        ]}
      />
    </Stack>
  )
}

function Lines({ lines }: { lines: readonly string[] }): ReactNode {
  if (lines.length === 0) return null
  return (
    <List size="sm">
      {lines.map((line, index) => (
        <List.Item key={index}>{line}</List.Item>
      ))}
    </List>
  )
}
