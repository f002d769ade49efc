// What workers have reported of plugins, kept by the hash of their code, so that starting Bankwise
// loads no plugin.

import { mkdirSync, readFileSync, rmSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { z } from 'zod'
import { version } from '../../../package.json'
import { errorMessage } from '../../sim/base/errors'
import { recordOf } from '../../sim/base/schema'
import { replaceFile } from '../files/output'
import { createContext } from '../jobs/context'
import { PLUGIN_REPORT, type PluginReport } from '../jobs/kinds/plugin-report'
import { hashOfSource, type PluginSource } from './source'
import { readLimitSeconds } from './time-limit'

const REPORT = z.object({
  name: z.string(),
  kind: z.enum(['planner', 'layout', 'mapping']),
  description: z.string(),
  citation: z.string().nullable(),
  properties: recordOf(z.unknown()),
  defaults: recordOf(z.unknown()).nullable(),
})
/** A plugin's schemas may be Bankwise's, so a report holds for one version. */
const KEPT = z.object({
  version: z.literal(version),
  outcome: z.union([REPORT, z.object({ fault: z.string() })]),
})
type Outcome = PluginReport | { readonly fault: string }

function locateReport(home: string, sha256: string): string {
  return join(home, 'plugin-reports', `${encodeURIComponent(sha256)}.json`)
}

function readKept(home: string, { source }: PluginSource): Outcome | undefined {
  try {
    const text = readFileSync(locateReport(home, hashOfSource(source)), 'utf8')
    return KEPT.parse(JSON.parse(text)).outcome
  } catch {
    return undefined
  }
}

function keep(home: string, { source }: PluginSource, outcome: Outcome): void {
  const path = locateReport(home, hashOfSource(source))
  try {
    mkdirSync(dirname(path), { recursive: true })
    replaceFile(path, Buffer.from(JSON.stringify({ version, outcome })))
  } catch {
    // The next start asks a worker again.
  }
}

export function forgetReport(home: string, sha256: string): void {
  rmSync(locateReport(home, sha256), { force: true })
}

/** Has a worker load the plugin and describe it, and keeps what it says. */
export async function makeReport(
  home: string,
  outDir: string,
  plugin: PluginSource,
): Promise<PluginReport> {
  const { openPluginWorkers } = await import('../jobs/executors/plugin-workers')
  const workers = openPluginWorkers(outDir, 1, [plugin])
  try {
    const report = await createContext(workers).run(PLUGIN_REPORT, null)
    keep(home, plugin, report)
    return report
  } finally {
    await workers.close()
  }
}

/** The kept report, or else a new one. A plugin that used up the time limit is not waited for again. */
export async function findReport(
  home: string,
  outDir: string,
  plugin: PluginSource,
): Promise<PluginReport> {
  const kept = readKept(home, plugin)
  if (kept && 'fault' in kept)
    throw new Error(`${kept.fault} To try it again, use "bankwise plugin add".`)
  if (kept) return kept
  const deadlineMs = performance.now() + 1000 * readLimitSeconds()
  try {
    return await makeReport(home, outDir, plugin)
  } catch (error) {
    if (performance.now() > deadlineMs) keep(home, plugin, { fault: errorMessage(error) })
    throw error
  }
}
