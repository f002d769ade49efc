import { useMantineColorScheme } from '@mantine/core'
import { useHotkeys } from '@mantine/hooks'
import { spotlight } from '@mantine/spotlight'
import { useEffect, useEffectEvent } from 'react'
import { useLocation } from 'wouter'
import { type CommandId, COMMANDS, type ShellRequest } from '../../shared/api/commands'
import { api, isDesktop } from '../api'
import { refresh } from '../queries'
import { stepHistory } from '../undo'
import { stepFromMenu, useUndoKeys } from './undo-keys'

/** Binds each command to its keys and to the desktop's menus, and returns what each one does. */
export function useCommands(projectId: string | undefined): Record<CommandId, () => void> {
  const [, navigate] = useLocation()
  const { toggleColorScheme } = useMantineColorScheme()
  const to = (path: string) => () => navigate(path)
  const inProject = (path: string): (() => void) =>
    to(projectId !== undefined ? `/projects/${projectId}${path}` : '/new-project')
  const actions: Record<CommandId, () => void> = {
    'new-experiment': inProject('/new'),
    'new-project': to('/new-project'),
    undo: () => stepHistory('undo'),
    redo: () => stepHistory('redo'),
    palette: spotlight.open,
    experiments: inProject(''),
    runs: inProject('/runs'),
    figures: inProject('/figures'),
    library: to('/library'),
    projects: to('/projects'),
    search: to('/search'),
    studies: to('/studies'),
    history: to('/history'),
    theme: () => toggleColorScheme(),
  }
  const keyed = COMMANDS.filter((command) => 'keys' in command).filter(
    ({ menu }) => menu !== 'Edit',
  )
  // In a field, Alt and a digit may type a character.
  const onKeys = (prefix: string): [string, () => void][] =>
    keyed.filter(({ keys }) => keys.startsWith(prefix)).map(({ id, keys }) => [keys, actions[id]])
  useHotkeys(onKeys('mod'), [], true)
  useHotkeys(onKeys('alt'))
  useUndoKeys()

  const obey = useEffectEvent((request: ShellRequest) => {
    if ('project' in request) void refresh().then(() => navigate(`/projects/${request.project}`))
    else if (request.command === 'undo' || request.command === 'redo') stepFromMenu(request.command)
    else actions[request.command]()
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

  return actions
}
