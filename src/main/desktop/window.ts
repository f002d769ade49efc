import { join } from 'node:path'
import type * as Electron from 'electron'
import { PORT_CHANNEL } from '../../shared/api/port-channel'
import type { Backend } from '../api/backend'
import { ORIGIN, SCHEME, servePage } from './pages'
import { servePort } from './port'
import { recallWindow, rememberWindow } from './window-state'

/** The shell gets Electron as a value, so that tests can give it a stand-in. */
export type Host = Pick<
  typeof Electron,
  'app' | 'BrowserWindow' | 'dialog' | 'ipcMain' | 'Menu' | 'protocol' | 'screen' | 'session'
>

/** What the buttons that copy a command need. */
const PERMITTED = 'clipboard-sanitized-write'

/** The one window, locked down as Electron's security checklist asks. */
export function createWindow(host: Host, backend: Backend, outDir: string): Electron.BrowserWindow {
  const { home } = backend.store
  const { defaultSession } = host.session
  defaultSession.setPermissionRequestHandler((_, permission, answer) =>
    answer(permission === PERMITTED),
  )
  defaultSession.setPermissionCheckHandler((_, permission) => permission === PERMITTED)
  host.protocol.handle(SCHEME, ({ url }) => servePage(join(outDir, 'renderer'), url))

  const { maximized, ...bounds } = recallWindow(
    home,
    host.screen.getAllDisplays().map(({ workArea }) => workArea),
  )
  const window = new host.BrowserWindow({
    ...bounds,
    title: 'Bankwise',
    minWidth: 960,
    minHeight: 600,
    webPreferences: {
      preload: join(outDir, 'preload', 'index.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      webviewTag: false,
      spellcheck: false,
    },
  })
  if (maximized) window.maximize()
  window.on('close', () =>
    rememberWindow(home, { ...window.getNormalBounds(), maximized: window.isMaximized() }),
  )

  const contents = window.webContents
  contents.setWindowOpenHandler(() => ({ action: 'deny' }))
  contents.on('will-navigate', (event) => event.preventDefault())
  // The main process writes a project's file itself, so none of it passes through the page.
  const askWhereToSave = async (fileName: string): Promise<string | undefined> => {
    const { canceled, filePath } = await host.dialog.showSaveDialog(window, {
      defaultPath: fileName,
      filters: [{ name: 'Bankwise projects', extensions: ['bankwise'] }],
      properties: ['showOverwriteConfirmation', 'createDirectory'],
    })
    return canceled ? undefined : filePath
  }
  backend.transfers.tidy()
  host.ipcMain.on(PORT_CHANNEL, ({ senderFrame, ports: [port] }) => {
    if (port && senderFrame === contents.mainFrame && senderFrame.origin === ORIGIN)
      servePort(port, { ...backend, askWhereToSave })
  })
  return window
}
