import { existsSync, mkdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { z } from 'zod'
import { errorMessage } from '../../sim/base/errors'
import { register } from '../../sim/experiment/plugins'
import { replaceFile } from '../files/output'
import type { PluginReport } from '../jobs/kinds/plugin-report'
import { Checker } from './checker'
import { findReport } from './reports'
import { hashOfSource, type PluginSource } from './source'
import { createStandIn } from './stand-in'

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

/** A plugin's text, unless the file cannot be read or is no longer what was agreed to. */
export function readConsentedSource({ name, path, sha256 }: Consent): PluginSource | undefined {
  try {
    if (!statSync(path).isFile()) return undefined
    const source = readFileSync(path, 'utf8')
    return hashOfSource(source) === sha256 ? { name, path, source } : undefined
  } catch {
    return undefined
  }
}

const loaded: PluginSource[] = []

/** The plugins that this process knows, for its workers to load. */
export function loadedPlugins(): readonly PluginSource[] {
  return loaded
}

async function describeConsented(
  consent: Consent,
  home: string,
  outDir: string,
): Promise<{ source: PluginSource; report: PluginReport }> {
  const source = readConsentedSource(consent)
  if (!source)
    throw new Error(
      `${consent.path} has changed or is gone. If you trust it, use "bankwise plugin add" again.`,
    )
  return { source, report: await findReport(home, outDir, source) }
}

/**
 * Registers a stand-in for each plugin that the user agreed to, and runs none of their code in this
 * thread. One that cannot be described is left out with a warning, as most commands do not need it.
 */
export async function loadConsented(home: string, outDir: string): Promise<void> {
  const consents = readConsents(home)
  const outcomes = await Promise.allSettled(
    consents.map((consent) => describeConsented(consent, home, outDir)),
  )
  for (const [index, outcome] of outcomes.entries()) {
    const { name, sha256 } = consents[index]!
    try {
      if (outcome.status === 'rejected') throw outcome.reason
      const { source, report } = outcome.value
      register(createStandIn(report, new Checker(outDir, source)), sha256)
      loaded.push(source)
    } catch (error) {
      console.error(`Warning: The plugin ${name} is not loaded: ${errorMessage(error)}`)
    }
  }
}
