// The temporary files of transfers. They lie in one folder of the data folder, which is there only
// while it has any. Each name starts with the process that made it.

import { mkdirSync, readdirSync, rmdirSync, rmSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { isGone, THIS_PROCESS } from '../store/owner'

export const TRANSFERS_FOLDER = 'transfers'
const SEPARATOR = '+'

/** Returns the path for a temporary file or folder of this process, and makes the folder around it. */
export function prepareTemporaryPath(home: string, name: string): string {
  mkdirSync(join(home, TRANSFERS_FOLDER), { recursive: true })
  return join(home, TRANSFERS_FOLDER, THIS_PROCESS + SEPARATOR + name)
}

function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder)
  } catch {
    // Another transfer has a file in it, or has removed it.
  }
}

export async function removeTemporary(path: string): Promise<void> {
  await rm(path, { recursive: true, force: true })
  removeIfEmpty(dirname(path))
}

/** Whether the process that made the temporary file of this name has ended. */
export function isMakerGone(name: string): boolean {
  return isGone(name.split(SEPARATOR)[0]!, Date.now())
}

/** Removes what processes that have ended left behind. */
export function removeAbandonedFiles(home: string): void {
  const folder = join(home, TRANSFERS_FOLDER)
  try {
    for (const name of readdirSync(folder)) {
      if (isMakerGone(name)) rmSync(join(folder, name), { recursive: true, force: true })
    }
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error
  }
  removeIfEmpty(folder)
}
