import { Kbd } from '@mantine/core'
import { useOs } from '@mantine/hooks'
import { Spotlight } from '@mantine/spotlight'
import { IconSearch } from '@tabler/icons-react'
import { useQuery } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import { useLocation } from 'wouter'
import { type CommandId, COMMANDS } from '../../shared/api/commands'
import { api } from '../api'
import { useProjects, useSavedIn } from '../queries'
import { useNextChange } from '../undo'
import { useCurrentProject } from '../useVisit'
import { useCommands } from './useCommands'

const FOUND_EXPERIMENTS = 8

/** The one list of commands, on keys, in the palette, and from the desktop's menus. */
export function Commands(): ReactNode {
  const [, navigate] = useLocation()
  const project = useCurrentProject()
  const actions = useCommands(project?.id)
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
      onClick: () => navigate(`/${path}/${id}`),
    }))
  const saved = useSavedIn(project?.id).data
  const descriptions: Partial<Record<CommandId, string>> = {
    undo: useNextChange('undo') ?? 'Nothing on this screen',
    redo: useNextChange('redo') ?? 'Nothing on this screen',
  }
  const groups = {
    Commands: COMMANDS.filter(({ id }) => id !== 'palette').map((command) => ({
      id: command.id,
      label: command.label,
      // The palette searches descriptions too, and a thing's name must not find Undo before the thing.
      description: command.label.toLowerCase().includes(query.trim().toLowerCase())
        ? descriptions[command.id]
        : undefined,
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
