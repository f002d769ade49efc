import { existsSync, mkdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { z } from 'zod'
import { errorMessage } from '../../sim/base/errors'
import { replaceFile } from '../files/output'
import { hashOfSource, loadPlugins, type PluginSource } from './load'

const CONSENTS = z.array(
  z.object({ name: z.string(), kind: z.string(), path: z.string(), sha256: z.string() }),
)

/** The user's agreement that the file at this path, with this content, may run. */
export type Consent = z.infer<typeof CONSENTS>[number]

function listPath(home: string): string {
  return join(home, 'plugins.json')
}

export function readConsents(home: string): Consent[] {
  if (!existsSync(listPath(home))) return []
  try {
    return CONSENTS.parse(JSON.parse(readFileSync(listPath(home), 'utf8')))
  } catch (error) {
    throw new Error(`${listPath(home)} is damaged. Delete it, and add your plugins again.`, {
      cause: error,
    })
  }
}

export function writeConsents(home: string, consents: readonly Consent[]): void {
  mkdirSync(home, { recursive: true })
  replaceFile(listPath(home), Buffer.from(`${JSON.stringify(consents, null, 2)}\n`))
}

/** A plugin's text, unless the file is gone or is no longer what was agreed to. */
export function readConsentedSource({ path, sha256 }: Consent): PluginSource | undefined {
  const source = existsSync(path) ? readFileSync(path, 'utf8') : undefined
  return source !== undefined && hashOfSource(source) === sha256 ? { path, source } : undefined
}

const loaded: PluginSource[] = []

/** The plugins that this process has loaded, for its workers to load too. */
export function loadedPlugins(): readonly PluginSource[] {
  return loaded
}

/** Loads the plugins that the user agreed to. One that cannot be loaded is left out with a warning, as most commands do not need it. */
export async function loadConsented(home: string, outDir: string): Promise<void> {
  for (const consent of readConsents(home)) {
    try {
      const source = readConsentedSource(consent)
      if (!source)
        throw new Error(
          `${consent.path} has changed or is gone. If you trust it, use "bankwise plugin add" again.`,
        )
      await loadPlugins([source], outDir)
      loaded.push(source)
    } catch (error) {
      console.error(`Warning: The plugin ${consent.name} is not loaded: ${errorMessage(error)}`)
    }
  }
}
