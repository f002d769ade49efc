import { Button, Stack, Tabs } from '@mantine/core'
import { IconPlus } from '@tabler/icons-react'
import type { ReactNode } from 'react'
import { Link, useLocation } from 'wouter'
import type { Project } from '../../shared/records/records'
import { ScreenHeader } from '../components/ScreenHeader'
import { DraftsMenu } from '../new-experiment/DraftsMenu'
import { ExperimentList } from './ExperimentList'
import { ProjectMenu, Remarks } from './menus'
import { RunList } from './RunList'
import { SavedList } from './SavedList'

const TABS = [
  { value: 'experiments', label: 'Experiments', List: ExperimentList },
  { value: 'runs', label: 'Runs', List: RunList },
  { value: 'figures', label: 'Views and figures', List: SavedList },
]

export function ProjectScreen({
  project,
  tab,
}: {
  readonly project: Project
  readonly tab: string | undefined
}): ReactNode {
  const [, navigate] = useLocation()
  const { value, List } = TABS.find((each) => each.value === tab) ?? TABS[0]!
  return (
    <Stack gap="sm">
      <ScreenHeader title={project.name} subtitle="">
        <DraftsMenu projectId={project.id} />
        <Button
          component={Link}
          href={`/projects/${project.id}/new`}
          leftSection={<IconPlus size={17} />}
        >
          New experiment
        </Button>
        <ProjectMenu project={project} />
      </ScreenHeader>
      <Remarks item={project} />
      <Tabs value={value} onChange={(chosen) => navigate(`/projects/${project.id}/${chosen}`)}>
        <Tabs.List mb="sm">
          {TABS.map((each) => (
            <Tabs.Tab key={each.value} value={each.value}>
              {each.label}
            </Tabs.Tab>
          ))}
        </Tabs.List>
        <Tabs.Panel value={value}>
          <List projectId={project.id} />
        </Tabs.Panel>
      </Tabs>
    </Stack>
  )
}
