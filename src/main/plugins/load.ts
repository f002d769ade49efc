import { createHash } from 'node:crypto'
import * as modules from 'node:module'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { InputError, errorMessage } from '../../sim/base/errors'
import { isPlugin, type Plugin, register } from '../../sim/experiment/plugins'

/** The code of a plugin that its user has agreed to. It travels to workers and Slurm tasks as text. */
export interface PluginSource {
  readonly path: string
  readonly source: string
}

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

export function hashOfSource(source: string): string {
  return createHash('sha256').update(source).digest('hex')
}

let hooked = false

/** Makes a plugin's import of `bankwise` resolve to this very copy, wherever the plugin's file lies. */
function resolveLibrary(outDir: string): void {
  if (hooked) return
  const { registerHooks } = modules as WithHooks
  if (!registerHooks) throw new Error(`Plugins need Node 22.15 or later, not ${process.version}.`)
  const url = pathToFileURL(join(outDir, 'main', 'library.js')).href
  registerHooks({
    resolve: (specifier, context, next) =>
      specifier === 'bankwise' ? { url, shortCircuit: true } : next(specifier, context),
  })
  hooked = true
}

/** Loads a plugin from the very text that was hashed. It has no folder, and so cannot bring in code that the hash leaves out. */
export async function evaluate({ path, source }: PluginSource, outDir: string): Promise<Plugin> {
  resolveLibrary(outDir)
  const named = `${source}\n//# sourceURL=${pathToFileURL(path).href}`
  let exported: unknown
  try {
    const url = `data:text/javascript;base64,${Buffer.from(named).toString('base64')}`
    exported = ((await import(/* @vite-ignore */ url)) as { default?: unknown }).default
  } catch (error) {
    const isImport = /^ERR_(UNSUPPORTED_RESOLVE_REQUEST|MODULE_NOT_FOUND)$/.test(
      (error as NodeJS.ErrnoException | undefined)?.code ?? '',
    )
    throw new InputError(
      `${path} cannot be loaded: ${isImport ? 'a plugin is one module, and may import only bankwise and node: modules.' : errorMessage(error)}`,
    )
  }
  if (!isPlugin(exported))
    throw new InputError(
      `${path} must export, as its default, what definePlanner, defineLayout or defineMapping gives.`,
    )
  return exported
}

export async function loadPlugins(sources: readonly PluginSource[], outDir: string): Promise<void> {
  for (const each of sources) register(await evaluate(each, outDir), hashOfSource(each.source))
}
