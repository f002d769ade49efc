import type { MenuItemConstructorOptions } from 'electron'
import { COMMANDS, type ShellRequest } from '../../shared/api/commands'
import type { Project } from '../../shared/records/records'

interface Actions {
  readonly send: (request: ShellRequest) => void
  readonly importProject: () => void
}

export function buildMenu(
  recent: readonly Project[],
  { send, importProject }: Actions,
  isMac = process.platform === 'darwin',
): MenuItemConstructorOptions[] {
  const commands = (menu: (typeof COMMANDS)[number]['menu']): MenuItemConstructorOptions[] =>
    COMMANDS.filter((command) => command.menu === menu).map((command) => ({
      label: command.label,
      // The page listens for the keys itself.
      ...('keys' in command && {
        accelerator: command.keys.replace('mod', 'CommandOrControl'),
        registerAccelerator: false,
      }),
      click: () => send({ command: command.id }),
    }))
  const roles = (
    ...names: NonNullable<MenuItemConstructorOptions['role']>[]
  ): MenuItemConstructorOptions[] => names.map((role) => ({ role }))
  const line = { type: 'separator' } as const
  // A single & would mark the next letter as a key.
  const projects = recent.map(({ id, name }) => ({
    label: name.replaceAll('&', '&&'),
    click: () => send({ project: id }),
  }))
  return [
    ...(isMac ? roles('appMenu') : []),
    {
      label: 'File',
      submenu: [
        ...commands('File'),
        { label: 'Import a project…', accelerator: 'CommandOrControl+O', click: importProject },
        { label: 'Recent projects', enabled: projects.length > 0, submenu: projects },
        line,
        ...roles(isMac ? 'close' : 'quit'),
      ],
    },
    {
      label: 'Edit',
      submenu: [
        // In a text field, the page hands Undo and Redo on to the field.
        ...commands('Edit'),
        line,
        ...roles('cut', 'copy', 'paste', 'selectAll'),
      ],
    },
    {
      label: 'View',
      submenu: [
        ...commands('View'),
        line,
        ...roles('resetZoom', 'zoomIn', 'zoomOut', 'togglefullscreen'),
      ],
    },
    { label: 'Go', submenu: commands('Go') },
    ...roles('windowMenu'),
  ]
}
