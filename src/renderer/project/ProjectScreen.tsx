import { Anchor, Button, Group, Paper, Stack, Table, Text } from '@mantine/core'
import { IconPlus } from '@tabler/icons-react'
import { type ReactNode, useState } from 'react'
import { Link } from 'wouter'
import type { ExperimentSummary, Project } from '../../shared/records'
import { api } from '../api'
import { Loaded } from '../components/Loaded'
import { SaveButton } from '../components/SaveButton'
import { ScreenHeader } from '../components/ScreenHeader'
import { StatusBadge } from '../components/StatusBadge'
import { useExperiments } from '../queries'

const PAGE = 50

export function ProjectScreen({ project }: { readonly project: Project }): ReactNode {
  // The ids before which each page after the first starts.
  const [starts, setStarts] = useState<string[]>([])
  const page = useExperiments({ projectId: project.id, limit: PAGE, before: starts.at(-1) })
  const last = page.data?.[PAGE - 1]
  return (
    <Stack>
      <ScreenHeader title={project.name} subtitle="Experiments, the latest first">
        <Group gap="xs">
          <SaveButton
            name={project.name}
            ending="bankwise"
            make={() => api.projects.export({ projectId: project.id })}
          >
            Export project
          </SaveButton>
          <Button
            component={Link}
            href={`/projects/${project.id}/new`}
            leftSection={<IconPlus size={17} />}
          >
            New experiment
          </Button>
        </Group>
      </ScreenHeader>
      <Paper withBorder p="xs">
        <Loaded query={page}>
          {(experiments) => <ExperimentTable experiments={experiments} />}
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
