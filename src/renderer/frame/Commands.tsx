import { Kbd, useMantineColorScheme } from '@mantine/core'
import { useHotkeys, useOs } from '@mantine/hooks'
import { Spotlight, spotlight } from '@mantine/spotlight'
import { IconSearch } from '@tabler/icons-react'
import { useQuery } from '@tanstack/react-query'
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react'
import { useLocation } from 'wouter'
import { type CommandId, COMMANDS, type ShellRequest } from '../../shared/api/commands'
import { api, isDesktop } from '../api'
import { undo } from '../changes'
import { refresh, useProjects, useSavedIn } from '../queries'
import { useCurrentProject } from '../useVisit'

const FOUND_EXPERIMENTS = 8

/** The one list of commands, on keys, in the palette, and from the desktop's menus. */
export function Commands(): ReactNode {
  const [, navigate] = useLocation()
  const { toggleColorScheme } = useMantineColorScheme()
  const project = useCurrentProject()
  const to = (path: string) => () => navigate(path)
  const inProject = (path: string): (() => void) =>
    to(project ? `/projects/${project.id}${path}` : '/new-project')
  const actions: Record<CommandId, () => void> = {
    'new-experiment': inProject('/new'),
    'new-project': to('/new-project'),
    undo: () => undo(),
    palette: spotlight.open,
    experiments: inProject(''),
    runs: inProject('/runs'),
    figures: inProject('/figures'),
    library: to('/library'),
    projects: to('/projects'),
    search: to('/search'),
    studies: to('/studies'),
    theme: () => toggleColorScheme(),
  }
  const keyed = COMMANDS.filter((command) => 'keys' in command)
  // In a field, Alt and a digit may type a character, and Ctrl+Z is the field's own.
  const onKeys = (prefix: string): [string, () => void][] =>
    keyed.filter(({ keys }) => keys.startsWith(prefix)).map(({ id, keys }) => [keys, actions[id]])
  useHotkeys(onKeys('mod'), [], true)
  useHotkeys([...onKeys('alt'), ['mod+Z', actions.undo]])

  const obey = useEffectEvent((request: ShellRequest) => {
    if ('command' in request) actions[request.command]()
    else void refresh().then(() => navigate(`/projects/${request.project}`))
  })
  useEffect(() => {
    if (!isDesktop) return
    const controller = new AbortController()
    const listen = async (): Promise<void> => {
      for await (const request of await api.commands(undefined, controller)) obey(request)
    }
    // It ends only with the page.
    listen().catch(() => undefined)
    return () => controller.abort()
  }, [])

  const [query, setQuery] = useState('')
  const mod = useOs() === 'macos' ? '⌘' : 'Ctrl'
  const experiments = useQuery({
    queryKey: ['experiments', 'found', query],
    queryFn: () =>
      query ? api.experiments.list({ search: query.slice(0, 200), limit: FOUND_EXPERIMENTS }) : [],
  })
  const links = (
    path: string,
    items: readonly { id: string; name: string }[] = [],
    keywords?: string,
  ): { id: string; label: string; onClick: () => void }[] =>
    items.map(({ id, name }) => ({
      id: `${path}/${id}`,
      label: name,
      keywords,
      onClick: to(`/${path}/${id}`),
    }))
  const saved = useSavedIn(project?.id).data
  const groups = {
    Commands: COMMANDS.filter(({ id }) => id !== 'palette').map((command) => ({
      id: command.id,
      label: command.label,
      onClick: actions[command.id],
      rightSection: 'keys' in command && (
        <Kbd size="xs">
          {command.keys.replace('mod', mod).replace('alt', 'Alt').replace('shift', 'Shift')}
        </Kbd>
      ),
    })),
    Projects: links('projects', useProjects().data),
    Experiments: links('experiments', experiments.data, query),
    Views: links(
      'views',
      saved?.filter(({ definition }) => definition.kind === 'view'),
    ),
    Figures: links(
      'figures',
      saved?.filter(({ definition }) => definition.kind === 'figure'),
    ),
  }
  return (
    <Spotlight
      shortcut={null}
      query={query}
      onQueryChange={setQuery}
      actions={Object.entries(groups).map(([group, found]) => ({ group, actions: found }))}
      attributes={{ content: { 'aria-label': 'Commands' } }}
      classNames={{ actionLabel: 'wraps' }}
      scrollable
      maxHeight={440}
      nothingFound="No command, project, experiment, view or figure has that in its name."
      searchProps={{
        'aria-label': 'Find',
        placeholder: 'A command, or the name of anything',
        leftSection: <IconSearch size={18} />,
      }}
    />
  )
}
