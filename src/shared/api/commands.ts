/** What the palette, the shortcuts and the desktop's menus offer. `mod` is Ctrl, or ⌘ on a Mac. */
export const COMMANDS = [
  { id: 'new-experiment', label: 'New experiment', menu: 'File', keys: 'mod+E' },
  { id: 'new-project', label: 'New project', menu: 'File', keys: 'mod+shift+E' },
  { id: 'undo', label: 'Undo', menu: 'Edit', keys: 'mod+Z' },
  { id: 'redo', label: 'Redo', menu: 'Edit', keys: 'mod+shift+Z' },
  { id: 'palette', label: 'Find a command or an experiment', menu: 'Go', keys: 'mod+K' },
  { id: 'experiments', label: 'Experiments', menu: 'Go', keys: 'alt+1' },
  { id: 'runs', label: 'Runs', menu: 'Go', keys: 'alt+2' },
  { id: 'figures', label: 'Views and figures', menu: 'Go', keys: 'alt+3' },
  { id: 'library', label: 'Library', menu: 'Go', keys: 'alt+4' },
  { id: 'projects', label: 'All projects', menu: 'Go', keys: 'alt+5' },
  { id: 'search', label: 'Hardware search', menu: 'Go' },
  { id: 'studies', label: 'Studies', menu: 'Go' },
  { id: 'history', label: 'History of studies and searches', menu: 'Go' },
  { id: 'theme', label: 'Switch between light and dark', menu: 'View', keys: 'mod+J' },
] as const

export type CommandId = (typeof COMMANDS)[number]['id']

export type ShellRequest = { readonly command: CommandId } | { readonly project: string }
