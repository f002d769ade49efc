import { Anchor, Button, Paper, Stack, Table, Text } from '@mantine/core'
import { IconPlus } from '@tabler/icons-react'
import type { ReactNode } from 'react'
import { Link } from 'wouter'
import type { ExperimentSummary, Project } from '../../shared/records'
import { Loaded } from '../components/Loaded'
import { ScreenHeader } from '../components/ScreenHeader'
import { StatusBadge } from '../components/StatusBadge'
import { useExperiments } from '../queries'

export function ProjectScreen({ project }: { readonly project: Project }): ReactNode {
  return (
    <Stack>
      <ScreenHeader title={project.name} subtitle="Experiments, the latest first">
        <Button
          component={Link}
          href={`/projects/${project.id}/new`}
          leftSection={<IconPlus size={17} />}
        >
          New experiment
        </Button>
      </ScreenHeader>
      <Paper withBorder p="xs">
        <Loaded query={useExperiments()}>
          {(all) => (
            <ExperimentTable
              experiments={all.filter(({ projectId }) => projectId === project.id)}
            />
          )}
        </Loaded>
      </Paper>
    </Stack>
  )
}

function ExperimentTable({ experiments }: { experiments: ExperimentSummary[] }): ReactNode {
  if (experiments.length === 0) {
    return (
      <Text c="dimmed" ta="center" p="xl">
        No experiments yet. Choose New experiment to compare schemes on a network.
      </Text>
    )
  }
  return (
    <Table
      highlightOnHover
      verticalSpacing="sm"
      data={{
        head: ['Id', 'Name', 'Workloads', 'Schemes', 'Created', 'Status'],
        body: experiments.map(({ id, name, workloads, schemes, createdAt, status }) => [
          id,
          <Anchor
            component={Link}
            href={`/experiments/${id}`}
            size="sm"
            fw={550}
            style={{ overflowWrap: 'anywhere' }}
          >
            {name}
          </Anchor>,
          workloads.join(', '),
          schemes.join(', '),
          new Date(createdAt).toLocaleString(undefined, {
            dateStyle: 'medium',
            timeStyle: 'short',
          }),
          <StatusBadge status={status} />,
        ]),
      }}
    />
  )
}
