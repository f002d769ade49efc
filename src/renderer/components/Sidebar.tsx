import { ActionIcon, AppShell, Button, Group, Loader, NavLink, Text, Tooltip } from '@mantine/core'
import { IconCpu, IconFlask, IconFolder, IconFolderPlus, IconPlus } from '@tabler/icons-react'
import type { ReactNode } from 'react'
import { Link, useLocation } from 'wouter'
import logo from '../../../resources/icons/bankwise.svg'
import { isActive, type Project } from '../../shared/records'
import { useExperiments, useProjects } from '../queries'

/** A project's page lists the older ones. */
const RECENT_EXPERIMENTS = 8

const TOOLS = [
  { href: '/search', label: 'Hardware search', Icon: IconCpu },
  { href: '/studies', label: 'Studies', Icon: IconFlask },
]

export function Sidebar(): ReactNode {
  const [location] = useLocation()
  const projects = useProjects().data ?? []
  return (
    <>
      <Group gap="xs" p="md">
        <img src={logo} alt="" width={28} height={28} />
        <Text fw={680} size="lg">
          Bankwise
        </Text>
      </Group>
      <AppShell.Section grow px="xs" style={{ overflowY: 'auto' }}>
        {projects.map((project) => (
          <ProjectLinks key={project.id} project={project} />
        ))}
      </AppShell.Section>
      <AppShell.Section p="sm">
        {TOOLS.map(({ href, label, Icon }) => (
          <NavLink
            key={href}
            component={Link}
            href={href}
            label={label}
            active={location === href}
            bdrs="md"
            fw={600}
            leftSection={<Icon size={17} />}
          />
        ))}
        <Button
          component={Link}
          href="/new-project"
          variant="default"
          fullWidth
          mt="xs"
          leftSection={<IconFolderPlus size={17} />}
        >
          New project
        </Button>
      </AppShell.Section>
    </>
  )
}

function ProjectLinks({ project }: { project: Project }): ReactNode {
  const experiments =
    useExperiments({ projectId: project.id, limit: RECENT_EXPERIMENTS }).data ?? []
  const [location] = useLocation()
  const to = (href: string) =>
    ({ component: Link, href, active: location === href, noWrap: true, bdrs: 'md', py: 6 }) as const
  return (
    <div style={{ marginBottom: 12 }}>
      <Group gap={4} wrap="nowrap">
        <NavLink
          {...to(`/projects/${project.id}`)}
          label={project.name}
          title={project.name}
          fw={600}
          miw={0}
          leftSection={<IconFolder size={17} />}
        />
        <Tooltip label="New experiment">
          <ActionIcon
            component={Link}
            href={`/projects/${project.id}/new`}
            variant="subtle"
            color="gray"
            aria-label={`New experiment in ${project.name}`}
          >
            <IconPlus size={17} />
          </ActionIcon>
        </Tooltip>
      </Group>
      {experiments.map(({ id, name, status }) => (
        <NavLink
          key={id}
          {...to(`/experiments/${id}`)}
          label={name}
          title={name}
          pl={41}
          rightSection={isActive(status) && <Loader size={13} aria-label="Running" />}
        />
      ))}
    </div>
  )
}
