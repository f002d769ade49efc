import { z } from 'zod'
import type { Plugin } from '../../../sim/experiment/plugins'
import { listLoaded } from '../../plugins/load'
import { runStep } from '../../plugins/time-limit'
import { defineJob } from '../job'

/** All that the main thread knows of a plugin. */
export interface PluginReport {
  readonly name: string
  readonly kind: Plugin['kind']
  readonly description: string
  readonly citation: string | null
  /** The JSON Schema of each option. */
  readonly properties: Readonly<Record<string, unknown>>
  /** Its options where none is given, or `null` if some must be. */
  readonly defaults: Readonly<Record<string, unknown>> | null
}

/** Describes the one plugin that its worker has. */
export const PLUGIN_REPORT = defineJob<null, PluginReport>({
  name: 'plugin-report',
  work: () =>
    runStep(0, 'options', () => {
      const { kind, part } = listLoaded()[0]!
      const { name, description, citation, options } = part
      const { properties = {} } = z.toJSONSchema(options, { unrepresentable: 'any' })
      const defaults = options.safeParse({}).data ?? null
      const report = { name, kind, description, citation, properties, defaults }
      return JSON.parse(JSON.stringify(report)) as PluginReport
    }),
})
