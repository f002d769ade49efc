import { resolve } from 'node:path'
import type { BrowserWindow } from 'electron'
import type { JobSummary } from '../../shared/api/jobs'
import { errorMessage } from '../../sim/base/errors'
import { sum } from '../../sim/base/math'
import { type Backend, openBackend } from '../api/backend'
import { RECENT_PROJECTS } from '../api/routes/projects'
import { JobCancelled } from '../jobs/manager'
import { loadConsented } from '../plugins/consent'
import { importFromPath } from '../transfer/jobs'
import { buildMenu } from './menu'
import { ORIGIN, SCHEME } from './pages'
import { createWindow, type Host } from './window'

const REFRESH_MS = 1000
const MOST_NAMED_JOBS = 5

function projectFiles(argv: readonly string[], folder = '.'): string[] {
  return argv.filter((arg) => /\.bankwise$/i.test(arg)).map((arg) => resolve(folder, arg))
}

/** What quitting would stop, and what would be left of it. */
function describeLoss(jobs: readonly JobSummary[]): string {
  const named = jobs.slice(0, MOST_NAMED_JOBS)
  return [
    ...named.map(({ kind, title }) => `The ${kind.replaceAll('-', ' ')} "${title}"`),
    ...(jobs.length > named.length ? [`and ${jobs.length - named.length} more`] : []),
    '',
    'Finished runs are stored. You can resume an experiment, and run a study or a search again from the history.',
  ].join('\n')
}

/** The window with its menus, task bar and dialogs. */
class Shell {
  /** The recent projects that the menu shows, as JSON. */
  private menuProjects: string | undefined
  private mayClose = false
  private readonly timer = setInterval(() => this.refresh(), REFRESH_MS)

  constructor(
    private readonly host: Host,
    private readonly backend: Backend,
    private readonly window: BrowserWindow,
  ) {
    window.on('close', (event) => {
      if (this.mayClose || backend.jobs.list().length === 0) return
      event.preventDefault()
      void this.askToQuit()
    })
    window.on('closed', () => clearInterval(this.timer))
    this.refresh()
  }

  async open(paths: readonly string[]): Promise<void> {
    const { window, backend, host } = this
    if (window.isMinimized()) window.restore()
    window.focus()
    for (const path of paths) {
      try {
        const { project, warnings } = await importFromPath(backend, path)
        backend.requests.send({ project: project.id })
        if (warnings.length > 0)
          await host.dialog.showMessageBox(window, {
            type: 'warning',
            message: 'The project was imported.',
            detail: warnings.join('\n'),
          })
      } catch (error) {
        if (error instanceof JobCancelled) return
        host.dialog.showErrorBox('The project was not imported', errorMessage(error))
      }
    }
  }

  private async chooseProject(): Promise<void> {
    const filters = [{ name: 'Bankwise projects', extensions: ['bankwise'] }]
    await this.open(
      (await this.host.dialog.showOpenDialog(this.window, { filters, properties: ['openFile'] }))
        .filePaths,
    )
  }

  private async askToQuit(): Promise<void> {
    const { response } = await this.host.dialog.showMessageBox(this.window, {
      type: 'question',
      message: 'Work is under way. Quit anyway?',
      detail: describeLoss(this.backend.jobs.list()),
      buttons: ['Keep running', 'Quit'],
      defaultId: 0,
      cancelId: 0,
    })
    this.mayClose = response === 1
    if (this.mayClose) this.window.close()
  }

  private refresh(): void {
    const { store, jobs, requests } = this.backend
    const fractions = jobs.list().map(({ progress }) => progress)
    // A value under 0 takes the bar away.
    this.window.setProgressBar(fractions.length > 0 ? sum(fractions) / fractions.length : -1)

    const recent = store.projects.recent(RECENT_PROJECTS)
    if (this.menuProjects === JSON.stringify(recent)) return
    this.menuProjects = JSON.stringify(recent)
    const menu = buildMenu(recent, {
      send: (request) => requests.send(request),
      importProject: () => void this.chooseProject(),
    })
    this.host.Menu.setApplicationMenu(this.host.Menu.buildFromTemplate(menu))
  }
}

/** A second instance hands its files to the first, and ends. */
export async function startShell(
  host: Host,
  { outDir, home, argv }: { outDir: string; home: string; argv: readonly string[] },
): Promise<void> {
  const { app } = host
  if (!app.requestSingleInstanceLock()) return app.quit()
  // All up to the first `await` must come before Electron is ready.
  app.enableSandbox()
  host.protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true } },
  ])
  const early = projectFiles(argv)
  let open = (paths: string[]): void => void early.push(...paths)
  app.on('second-instance', (_, args, folder) => open(projectFiles(args, folder)))
  app.on('open-file', (event, path) => {
    event.preventDefault()
    open([path])
  })
  app.on('window-all-closed', () => app.quit())

  await app.whenReady()
  await loadConsented(home, outDir)
  const backend = openBackend({ outDir, home })
  app.once('will-quit', (event) => {
    event.preventDefault()
    void backend.close().finally(() => app.exit())
  })
  const window = createWindow(host, backend, outDir)
  const shell = new Shell(host, backend, window)
  open = (paths) => void shell.open(paths)
  await window.loadURL(`${ORIGIN}/index.html`)
  await shell.open(early)
}
