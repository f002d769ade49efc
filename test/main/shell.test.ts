import { EventEmitter } from 'node:events'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { createORPCClient } from '@orpc/client'
import { RPCLink } from '@orpc/client/message-port'
import { expect, onTestFinished, test, vi } from 'vitest'
import { startShell } from '../../src/main/desktop/shell'
import { PORT_CHANNEL } from '../../src/shared/api/port-channel'
import { OUT, ROOT, sandbox, SLOW_NETWORK } from '../support/product'

const PROJECT = join(ROOT, 'test/stored/format-6/project.bankwise')
const SCREEN = { x: 0, y: 0, width: 1920, height: 1080 }

const spies = (...names) =>
  Object.assign(new EventEmitter(), ...names.map((name) => ({ [name]: vi.fn() })))

/** Electron as far as the shell uses it. The message port is a real one. */
async function launch({ home = sandbox().home, argv = [], first = true, screen = SCREEN } = {}) {
  const mainFrame = { origin: 'bankwise://workbench' }
  const window = Object.assign(
    spies('loadURL', 'maximize', 'isMinimized', 'focus', 'setProgressBar'),
    {
      webContents: Object.assign(spies('setWindowOpenHandler'), { mainFrame }),
      getNormalBounds: () => ({ x: 1500, y: 40, width: 1000, height: 700 }),
      isMaximized: () => true,
      close() {
        const event = spies('preventDefault')
        window.emit('close', event)
        if (event.preventDefault.mock.calls.length === 0) window.emit('closed')
      },
    },
  )
  const host = {
    app: Object.assign(spies('quit', 'exit', 'enableSandbox', 'whenReady'), {
      requestSingleInstanceLock: () => first,
    }),
    BrowserWindow: vi.fn(function () {
      return window
    }),
    dialog: spies('showMessageBox', 'showErrorBox', 'showOpenDialog', 'showSaveDialog'),
    ipcMain: spies(),
    Menu: Object.assign(spies('setApplicationMenu'), { buildFromTemplate: (template) => template }),
    protocol: spies('registerSchemesAsPrivileged', 'handle'),
    screen: { getAllDisplays: () => [{ workArea: screen }] },
    session: { defaultSession: spies('setPermissionRequestHandler', 'setPermissionCheckHandler') },
  }
  await startShell(host, { outDir: OUT, home, argv })
  const { port1, port2 } = new MessageChannel()
  host.ipcMain.emit(PORT_CHANNEL, { senderFrame: mainFrame, ports: [port2] })
  onTestFinished(async () => {
    port1.close()
    window.emit('closed')
    if (host.app.emit('will-quit', spies('preventDefault')))
      await expect.poll(() => host.app.exit).toHaveBeenCalled()
  })
  const item = (menu, label) =>
    host.Menu.setApplicationMenu.mock.lastCall[0]
      .find((each) => each.label === menu)
      .submenu.find((each) => each.label === label)
  return { host, window, item, api: createORPCClient(new RPCLink({ port: port1 })) }
}

test('files, menus and a second instance all reach the page', async () => {
  const { host, window, item, api } = await launch({ argv: ['electron', '.', PROJECT] })
  const requests = await api.commands()
  const next = async () => (await requests.next()).value
  expect(await next()).toEqual({ project: '1' })
  item('Go', 'Library').click()
  expect(await next()).toEqual({ command: 'library' })
  host.app.emit('second-instance', {}, ['electron', 'none.bankwise', PROJECT], ROOT)
  expect(await next()).toEqual({ project: '2' })
  expect(host.dialog.showErrorBox.mock.calls).toEqual([
    ['The project was not imported', expect.stringMatching(/no such file/)],
  ])
  expect(window.focus).toHaveBeenCalled()
  host.dialog.showOpenDialog.mockResolvedValue({ filePaths: [PROJECT] })
  item('File', 'Import a project…').click()
  expect(await next()).toEqual({ project: '3' })

  await api.projects.update({ projectId: '2', changes: { name: 'R&D' } })
  await api.projects.visit({ projectId: '2' })
  await expect.poll(() => item('File', 'Recent projects').submenu[0].label).toBe('R&&D')
  const second = await launch({ first: false })
  expect([
    second.host.app.quit.mock.calls.length,
    second.host.BrowserWindow.mock.calls.length,
  ]).toEqual([1, 0])
})

test("a project's file goes straight to the path that the dialog gives, and comes back over the port", async () => {
  const box = sandbox()
  const { host, api } = await launch({ argv: [PROJECT] })
  const request = { projectId: '1', traces: true }
  host.dialog.showSaveDialog.mockResolvedValue({ canceled: true, filePath: '' })
  expect(await api.transfers.startExport(request)).toBeNull()
  const filePath = box.path('p.bankwise')
  host.dialog.showSaveDialog.mockResolvedValue({ canceled: false, filePath })
  const cancelled = await api.transfers.startExport(request)
  await api.jobs.cancel(cancelled)
  expect(await api.transfers.wait(cancelled)).toEqual({ status: 'cancelled' })
  expect(readdirSync(box.path(''))).toEqual([])

  const saved = await api.transfers.startExport(request)
  expect(await api.transfers.wait(saved)).toEqual({ status: 'exported', fileName: 'p.bankwise' })
  const file = readFileSync(filePath)
  const { job } = await api.transfers.startImport({ fileName: 'p.bankwise', bytes: file.length })
  for (const part of [file.subarray(0, 1000), file.subarray(1000)])
    await api.transfers.sendPart({ job, base64: part.toString('base64') })
  expect(await api.transfers.wait({ job })).toMatchObject({ project: { id: '2' }, warnings: [] })
})

test('runs show on the task bar, and closing asks first', async () => {
  const { host, window, api } = await launch()
  const { workload } = await api.workloads.importNetwork({
    fileName: 'slow.yaml',
    content: new Blob([SLOW_NETWORK]),
  })
  await api.experiments.create({
    projectId: (await api.projects.create({ name: 'p' })).id,
    spec: { workloads: workload, schemes: 'smartshuttle' },
  })
  expect(window.setProgressBar.mock.calls[0]).toEqual([-1])
  await expect.poll(() => window.setProgressBar.mock.lastCall[0]).toBeGreaterThan(0)
  const closed = vi.fn()
  window.on('closed', closed)
  for (const response of [0, 1]) {
    host.dialog.showMessageBox.mockResolvedValue({ response })
    window.close()
    await new Promise(setImmediate)
    expect(closed).toHaveBeenCalledTimes(response)
  }
})

test('a search shows on the task bar too, and closing asks first', async () => {
  const { host, window, api } = await launch()
  const networks = [{ workload: 'googlenet', weight: 1 }]
  const request = { kind: 'hardware-search', networks, settings: { budgetMm2: 150 } }
  await api.jobs.start({ request })
  await expect.poll(() => window.setProgressBar.mock.lastCall[0]).toBeGreaterThanOrEqual(0)
  host.dialog.showMessageBox.mockResolvedValue({ response: 0 })
  window.close()
  expect(host.dialog.showMessageBox.mock.lastCall[1].detail).toMatch(/hardware search "googlenet"/)
})

test('the window comes back where it was, unless that screen is gone', async () => {
  const { home } = sandbox()
  ;(await launch({ home })).window.close()
  const same = await launch({ home })
  const smaller = await launch({ home, screen: { ...SCREEN, width: 1280 } })
  expect(same.host.BrowserWindow.mock.lastCall[0]).toMatchObject({ x: 1500, width: 1000 })
  expect(same.window.maximize).toHaveBeenCalled()
  expect(smaller.host.BrowserWindow.mock.lastCall[0]).not.toHaveProperty('x')
})

test('the page gets its own files and the API, and nothing else does', async () => {
  const { host, window } = await launch()
  const status = async (url) => (await host.protocol.handle.mock.lastCall[1]({ url })).status
  const urls = [
    window.loadURL.mock.lastCall[0],
    'bankwise://workbench/assets/../../main/cli.js',
    'bankwise://workbench/assets/..%2f..%2fmain/cli.js',
    'bankwise://other/index.html',
  ]
  expect(await Promise.all(urls.map(status))).toEqual([200, 404, 404, 404])
  const port = spies('start')
  host.ipcMain.emit(PORT_CHANNEL, {
    senderFrame: { origin: 'bankwise://workbench' },
    ports: [port],
  })
  expect(port.start).not.toHaveBeenCalled()
  expect(
    host.session.defaultSession.setPermissionCheckHandler.mock.lastCall[0](null, 'media'),
  ).toBe(false)
})
