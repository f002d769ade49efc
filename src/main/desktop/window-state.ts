import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Rectangle } from 'electron'
import { z } from 'zod'
import { replaceFile } from '../files/output'

const STATE = z.object({
  x: z.int(),
  y: z.int(),
  width: z.int().positive(),
  height: z.int().positive(),
  maximized: z.boolean(),
})
export type WindowState = z.infer<typeof STATE>

const USUAL = { width: 1360, height: 860, maximized: false }
/** So much of the title bar must be on a screen, for the window to be dragged. */
const GRIP = 80

function buildStatePath(home: string): string {
  return join(home, 'window.json')
}

/** A place on a screen that is gone is forgotten. */
export function recallWindow(
  home: string,
  screens: readonly Rectangle[],
): typeof USUAL & Partial<WindowState> {
  try {
    const state = STATE.parse(JSON.parse(readFileSync(buildStatePath(home), 'utf8')))
    const reachable = screens.some(
      ({ x, y, width, height }) =>
        state.x + state.width - GRIP >= x &&
        state.x + GRIP <= x + width &&
        state.y + GRIP >= y &&
        state.y + GRIP <= y + height,
    )
    return reachable ? state : { ...USUAL, maximized: state.maximized }
  } catch {
    return USUAL
  }
}

export function rememberWindow(home: string, state: WindowState): void {
  try {
    replaceFile(buildStatePath(home), Buffer.from(JSON.stringify(state)))
  } catch {
    // A full disk must not keep the window from closing.
  }
}
