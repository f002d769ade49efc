import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { errorMessage } from '../../sim/base/errors'

/** A failure this early is taken to mean that Electron cannot start on this machine. */
const START_UP_MS = 10_000

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)
}

/** Importing the `electron` package would start a download, so its record of the binary is read. */
function electronBinary(): string | undefined {
  try {
    const folder = dirname(createRequire(import.meta.url).resolve('electron/package.json'))
    return join(folder, 'dist', readFileSync(join(folder, 'path.txt'), 'utf8'))
  } catch {
    return undefined
  }
}

/** Runs the desktop shell until it closes. Returns the reason if it could not be used. */
export async function runElectron(
  outDir: string,
  binary = electronBinary(),
): Promise<string | undefined> {
  if (!binary) return 'its binary is not installed'
  if (!hasDisplay()) return 'there is no display'
  console.error('Opening the workbench in Electron.')
  const started = Date.now()
  // An editor's terminal may set this, and it would make Electron a plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined }
  const child = spawn(binary, [join(outDir, '..')], { stdio: 'inherit', env })
  const stop = (): void => void child.kill()
  process.on('SIGINT', stop).on('SIGTERM', stop)
  try {
    const [code, signal] = (await once(child, 'exit')) as [number | null, string | null]
    if (code === 0 || child.killed) return undefined
    if (Date.now() - started < START_UP_MS) return `it ended at once (${signal ?? `code ${code}`})`
    process.exitCode = 1
    return undefined
  } catch (error) {
    return errorMessage(error)
  } finally {
    process.off('SIGINT', stop).off('SIGTERM', stop)
  }
}
