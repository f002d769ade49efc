// Loads plugins' code. Only a worker does this.

import * as modules from 'node:module'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { isPlugin, type Plugin, register } from '../../sim/experiment/plugins'
import type { Mapping } from '../../sim/mapping/mapping'
import { blamePlugin, createFault } from './faults'
import { hashOfSource, type PluginSource } from './source'
import { beginStep, runStep } from './time-limit'

interface Resolved {
  readonly url: string
  readonly shortCircuit?: boolean
}
type Resolve = (specifier: string, context: object) => Resolved
/** Node has had this since 22.15. */
type WithHooks = {
  registerHooks?: (hooks: {
    resolve(specifier: string, context: object, next: Resolve): Resolved
  }) => void
}

/**
 * Makes a plugin's import of `bankwise` resolve to this very copy, wherever the plugin's file lies.
 * The library is loaded now, so that its time does not count as a plugin's.
 */
export async function provideLibrary(outDir: string): Promise<void> {
  const { registerHooks } = modules as WithHooks
  if (!registerHooks) throw new Error(`Plugins need Node 22.15 or later, not ${process.version}.`)
  const url = pathToFileURL(join(outDir, 'main', 'library.js')).href
  registerHooks({
    resolve: (specifier, context, next) =>
      specifier === 'bankwise' ? { url, shortCircuit: true } : next(specifier, context),
  })
  await import(/* @vite-ignore */ url)
}

/** Node remembers a module that failed, so each attempt gets a text of its own. */
let attempts = 0

/** Loads a plugin from the very text that was hashed. It has no folder, and so cannot bring in code that the hash leaves out. */
async function evaluate(plugin: PluginSource): Promise<Plugin> {
  const named = `${plugin.source}\n// ${attempts++}\n//# sourceURL=${pathToFileURL(plugin.path).href}`
  let exported: unknown
  try {
    const url = `data:text/javascript;base64,${Buffer.from(named).toString('base64')}`
    exported = ((await import(/* @vite-ignore */ url)) as { default?: unknown }).default
  } catch (error) {
    const isImport = /^ERR_(UNSUPPORTED_RESOLVE_REQUEST|MODULE_NOT_FOUND)$/.test(
      (error as NodeJS.ErrnoException | undefined)?.code ?? '',
    )
    if (!isImport) throw blamePlugin(error, [plugin])
    throw createFault(
      [plugin],
      'cannot be loaded: a plugin is one module, and may import only bankwise and node: modules.',
    )
  }
  if (!isPlugin(exported))
    throw createFault(
      [plugin],
      'must export, as its default, what definePlanner, defineLayout or defineMapping gives.',
    )
  return exported
}

/** The plugin with its `create`, and a mapping's `matrix`, under the time limit. */
function withTimeLimit(plugin: Plugin, index: number): Plugin {
  const limitMatrix = (mapping: Mapping): Mapping => ({
    ...mapping,
    matrix: (widths) => runStep(index, 'matrix', () => mapping.matrix(widths)),
  })
  const create = (options: unknown): unknown =>
    runStep(index, 'create', () =>
      plugin.kind === 'mapping'
        ? limitMatrix(plugin.part.create(options))
        : plugin.part.create(options),
    )
  return { ...plugin, part: { ...plugin.part, create } } as Plugin
}

const loaded: Plugin[] = []

/** The plugins that this worker has loaded, in the order in which its pool lists them. */
export function listLoaded(): readonly Plugin[] {
  return loaded
}

/** Loads and registers those of this worker's plugins that it does not have yet. */
export async function loadPlugins(sources: readonly PluginSource[]): Promise<void> {
  for (const source of sources.slice(loaded.length)) {
    const endStep = beginStep(loaded.length, 'load')
    const plugin = withTimeLimit(await evaluate(source).finally(endStep), loaded.length)
    register(plugin, hashOfSource(source.source))
    loaded.push(plugin)
  }
}
