import { lstatSync, readdirSync } from 'node:fs'
import { join } from 'node:path'

/** A file, or a folder with all that is in it. */
export interface Entry {
  readonly name: string
  readonly path: string
  readonly bytes: number
  /** When any of it was last written. */
  readonly modifiedMs: number
  /** When it was last written, or got its name. */
  readonly changedMs: number
}

function readNames(folder: string): string[] {
  try {
    return readdirSync(folder)
  } catch {
    // It is not there, or another process has just removed it.
    return []
  }
}

/** What a folder holds. Links are not followed. */
export function listEntries(folder: string): Entry[] {
  return readNames(folder).flatMap((name) => {
    const path = join(folder, name)
    const stats = lstatSync(path, { throwIfNoEntry: false })
    if (!stats) return []
    const inside = stats.isDirectory() ? listEntries(path) : []
    return {
      name,
      path,
      bytes: stats.isDirectory() ? sumBytes(inside) : stats.size,
      modifiedMs: inside.reduce((last, each) => Math.max(last, each.modifiedMs), stats.mtimeMs),
      changedMs: stats.ctimeMs,
    }
  })
}

export function sumBytes(items: readonly { readonly bytes: number }[]): number {
  return items.reduce((total, { bytes }) => total + bytes, 0)
}
