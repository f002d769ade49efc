import { Anchor, Button, Group, Paper, Stack, Text } from '@mantine/core'
import { type ReactNode, useState } from 'react'
import { Link } from 'wouter'
import { formatValue } from '../../shared/text/units'
import { Empty } from '../components/Empty'
import { ScreenHeader } from '../components/ScreenHeader'
import { useProjects } from '../queries'
import { ProjectMenu, Remarks } from './menus'
import { hasWords, nothingOn, Shelves, USUAL_SHELF } from './Shelves'
import { SpacePanel, useSpace } from './SpacePanel'

export function ProjectsScreen(): ReactNode {
  const [shelf, setShelf] = useState(USUAL_SHELF)
  const projects = useProjects(true).data?.filter(
    ({ name, notes, tags, state }) =>
      state === shelf.state && hasWords(shelf.search, [name, notes, ...tags]),
  )
  const sizes = new Map(useSpace().data?.projects.map(({ id, bytes }) => [id, bytes]))
  return (
    <Stack>
      <ScreenHeader
        title="All projects"
        subtitle="A project holds the experiments and figures of one paper or design."
      >
        <Button component={Link} href="/new-project">
          Start a project
        </Button>
      </ScreenHeader>
      <Shelves shelf={shelf} onChange={setShelf} />
      {projects?.length === 0 && (
        <Empty>{nothingOn(shelf) ?? 'No projects yet. Start one, and it appears here.'}</Empty>
      )}
      {projects?.map((project) => (
        <Paper key={project.id} withBorder p="sm">
          <Group justify="space-between" wrap="nowrap">
            <Stack gap={4} miw={0} flex={1} className="wraps">
              {project.state === 'deleted' ? (
                <Text fw={600}>{project.name}</Text>
              ) : (
                <Anchor component={Link} href={`/projects/${project.id}`} fw={600}>
                  {project.name}
                </Anchor>
              )}
              <Remarks item={project} lines={2} />
            </Stack>
            {Boolean(sizes.get(project.id)) && (
              <Text size="sm" c="dimmed" flex="none">
                {formatValue(sizes.get(project.id), 'bytes')} of runs and results
              </Text>
            )}
            <ProjectMenu project={project} />
          </Group>
        </Paper>
      ))}
      <SpacePanel />
    </Stack>
  )
}
