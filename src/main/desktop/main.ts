import { join } from 'node:path'
import { app, BrowserWindow, dialog, ipcMain, Menu, session } from 'electron'
import { PORT_CHANNEL } from '../../shared/port-channel'
import { messageOf } from '../../sim/base/errors'
import { type Backend, openBackend } from '../api/backend'
import { dataFolder } from '../files/home'
import { loadConsented } from '../plugins/consent'
import { servePort } from './port'

const outDir = join(import.meta.dirname, '..')

async function openWindow(backend: Backend): Promise<void> {
  const window = new BrowserWindow({
    title: 'Bankwise',
    width: 1360,
    height: 860,
    minWidth: 960,
    minHeight: 600,
    webPreferences: {
      preload: join(outDir, 'preload', 'index.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  })
  const contents = window.webContents
  contents.setWindowOpenHandler(() => ({ action: 'deny' }))
  contents.on('will-navigate', (event) => event.preventDefault())
  ipcMain.on(PORT_CHANNEL, ({ senderFrame, ports: [port] }) => {
    if (port && senderFrame === contents.mainFrame) servePort(port, backend)
  })
  await window.loadFile(join(outDir, 'renderer', 'index.html'))
}

async function start(): Promise<void> {
  await app.whenReady()
  await loadConsented(dataFolder(), outDir)
  const backend = openBackend({ outDir })
  app.once('will-quit', (event) => {
    event.preventDefault()
    void backend.close().finally(() => app.exit())
  })
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, answer) =>
    answer(false),
  )
  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      { role: process.platform === 'darwin' ? 'appMenu' : 'fileMenu' },
      { role: 'editMenu' },
      { role: 'viewMenu' },
      { role: 'windowMenu' },
    ]),
  )
  await openWindow(backend)
}

app.on('window-all-closed', () => app.quit())

// Not awaited: Electron becomes ready only after this module has been evaluated.
start().catch((error: unknown) => {
  dialog.showErrorBox('Bankwise cannot start', messageOf(error))
  app.exit(1)
})
