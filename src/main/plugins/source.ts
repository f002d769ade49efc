import { createHash } from 'node:crypto'
import type { PartSettings, SchemeSettings } from '../../sim/experiment/schemes'

/** The code of a plugin that its user has agreed to. It travels to workers and Slurm tasks as text. */
export interface PluginSource {
  /** Absent while the plugin is being added, and in the Slurm tasks of earlier releases. */
  readonly name?: string | undefined
  readonly path: string
  readonly source: string
}

export function hashOfSource(source: string): string {
  return createHash('sha256').update(source).digest('hex')
}

/** The parts of a scheme that come from plugins. */
export function listPluginParts({ planner, layout, mapping }: SchemeSettings): PartSettings[] {
  return [planner, layout, mapping].filter(({ module }) => module !== undefined)
}

/** The plugins behind these parts. One that has changed is among them, so that its runs can say so. */
export function selectPlugins(
  plugins: readonly PluginSource[],
  parts: readonly PartSettings[],
): PluginSource[] {
  return plugins.filter(({ name, source }) =>
    parts.some((part) => (name ? part.name === name : part.module === hashOfSource(source))),
  )
}
