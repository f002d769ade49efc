// What is said of a plugin that throws, hangs, or ends its worker.

import { pathToFileURL } from 'node:url'
import { errorMessage, InputError } from '../../sim/base/errors'
import type { PluginSource } from './source'

/** An error whose message names its plugin already. */
export class PluginFault extends Error {}

/** A fault that befell a job with these plugins, such as "ran out of memory". */
export function createFault(plugins: readonly PluginSource[], what: string): PluginFault {
  const names = plugins.map(({ name, path }) => (name ? `${name} (${path})` : path))
  return new PluginFault(`The plugin ${names.join(' or ')} ${what}`)
}

function findRootCause(error: unknown): unknown {
  return error instanceof InputError && error.cause ? findRootCause(error.cause) : error
}

/** The calls that led to an error, the innermost first. */
function listFrames(error: unknown): string[] {
  const stack = error instanceof Error ? (error.stack ?? '') : ''
  return stack.split('\n').filter((line) => /^\s+at /.test(line))
}

function findLine(frame: string, { path }: PluginSource): number | undefined {
  const [, after] = frame.split(`${pathToFileURL(path).href}:`)
  return after === undefined ? undefined : parseInt(after)
}

/**
 * The error of a job with the name, file and line of the plugin that caused it. A refusal stays
 * one, and is left as it is unless the plugin itself threw it.
 */
export function blamePlugin(error: unknown, plugins: readonly PluginSource[]): unknown {
  if (plugins.length === 0 || error instanceof PluginFault) return error
  const isRefusal = error instanceof InputError
  for (const frame of listFrames(findRootCause(error)).slice(0, isRefusal ? 1 : undefined)) {
    for (const plugin of plugins) {
      const line = findLine(frame, plugin)
      if (line === undefined) continue
      const place = [{ ...plugin, path: `${plugin.path}:${line}` }]
      const fault = createFault(
        place,
        `${isRefusal ? 'refused' : 'failed'}: ${errorMessage(error)}`,
      )
      return isRefusal ? new InputError(fault.message) : fault
    }
  }
  return isRefusal ? error : createFault(plugins, `failed: ${errorMessage(error)}`)
}

/** The error with which a worker ended during a job with these plugins. */
export function explainLostWorker(error: unknown, plugins: readonly PluginSource[]): unknown {
  if (plugins.length === 0) return error
  if ((error as NodeJS.ErrnoException | undefined)?.code === 'ERR_WORKER_OUT_OF_MEMORY')
    return createFault(plugins, 'ran out of memory.')
  const [, code] = /^worker exited with code: (\d+)$/.exec(errorMessage(error)) ?? []
  return code === undefined
    ? blamePlugin(error, plugins)
    : createFault(plugins, `ended its worker, with the exit code ${code}.`)
}
