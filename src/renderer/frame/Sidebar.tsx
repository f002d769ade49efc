import {
  ActionIcon,
  AppShell,
  Group,
  Loader,
  NavLink,
  Text,
  Tooltip,
  useMantineColorScheme,
} from '@mantine/core'
import { spotlight } from '@mantine/spotlight'
import {
  IconBooks,
  IconContrast,
  IconCpu,
  IconFlask,
  IconFolder,
  IconFolderPlus,
  IconFolders,
  IconHistory,
  IconPlus,
  IconSearch,
} from '@tabler/icons-react'
import type { ReactNode } from 'react'
import { Link, useLocation } from 'wouter'
import logo from '../../../resources/icons/bankwise.svg'
import { isActive, type Project } from '../../shared/records/records'
import { useJobs } from '../history/queries'
import { useExperiments, useProjects } from '../queries'

/** A project's page lists the older ones. */
const RECENT_EXPERIMENTS = 8

const TOOLS = [
  { href: '/new-project', label: 'New project', Icon: IconFolderPlus },
  { href: '/projects', label: 'All projects', Icon: IconFolders },
  { href: '/library', label: 'Library', Icon: IconBooks },
  { href: '/search', label: 'Hardware search', Icon: IconCpu },
  { href: '/studies', label: 'Studies', Icon: IconFlask },
  { href: '/history', label: 'History', Icon: IconHistory },
]

export function Sidebar(): ReactNode {
  const [location] = useLocation()
  const projects = useProjects().data?.filter(({ state }) => state === 'active') ?? []
  const hasJobs = useJobs({ unfinished: true }).data?.some(({ status }) => isActive(status))
  const { toggleColorScheme } = useMantineColorScheme()
  const buttons = [
    ['Find a command or an experiment', IconSearch, spotlight.open],
    ['Switch between light and dark', IconContrast, toggleColorScheme],
  ] as const
  return (
    <>
      <Group gap={6} p="md" wrap="nowrap">
        <img src={logo} alt="" width={28} height={28} />
        <Text fw={680} size="lg" flex={1}>
          Bankwise
        </Text>
        {buttons.map(([label, Icon, act]) => (
          <Tooltip key={label} label={label}>
            <ActionIcon variant="subtle" color="gray" aria-label={label} onClick={() => act()}>
              <Icon size={17} />
            </ActionIcon>
          </Tooltip>
        ))}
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
            // The addresses under /projects are those of single projects.
            active={location === href || (href !== '/projects' && location.startsWith(`${href}/`))}
            bdrs="md"
            py={5}
            fw={550}
            leftSection={<Icon size={17} />}
            rightSection={
              href === '/history' && hasJobs && <Loader role="img" size={13} aria-label="Running" />
            }
          />
        ))}
      </AppShell.Section>
    </>
  )
}

function ProjectLinks({ project }: { project: Project }): ReactNode {
  const experiments =
    useExperiments({ projectId: project.id, limit: RECENT_EXPERIMENTS, state: 'active' }).data ?? []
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
          active={`${location}/`.startsWith(`/experiments/${id}/`)}
          label={name}
          title={name}
          pl={41}
          rightSection={isActive(status) && <Loader role="img" size={13} aria-label="Running" />}
        />
      ))}
    </div>
  )
}
