import { once } from 'node:events'
import { join } from 'node:path'
import open from 'open'
import { openBackend } from '../../api/backend'
import { serveWorkbench } from '../../web/server'
import { hasDisplay, runElectron } from '../electron'

export interface UiFlags {
  readonly browser?: boolean
  readonly port?: number
  readonly open: boolean
}

export async function ui(outDir: string, flags: UiFlags): Promise<void> {
  const wantsBrowser = flags.browser === true || flags.port !== undefined || !flags.open
  if (!wantsBrowser) {
    const obstacle = await runElectron(outDir)
    if (!obstacle) return
    console.error(`Electron cannot be used: ${obstacle}.`)
  }
  const stopped = Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')])
  // A terminal's Ctrl+C also arrives a second time, passed on by the launcher.
  process.on('SIGINT', () => {})
  const backend = openBackend({ outDir })
  try {
    const shell = await serveWorkbench(backend, join(outDir, 'renderer'), flags.port ?? 0)
    console.error('The workbench is running in browser mode at this address. Ctrl+C stops it.')
    console.log(shell.url)
    if (flags.open && hasDisplay()) {
      await open(shell.url).catch(() =>
        console.error('No browser could be started; open the address in one.'),
      )
    }
    await stopped
    await shell.close()
  } finally {
    await backend.close()
  }
}
