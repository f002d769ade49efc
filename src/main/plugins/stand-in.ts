import { z } from 'zod'
import { FieldError } from '../../sim/base/errors'
import { isRecord } from '../../sim/base/schema'
import type { Plugin } from '../../sim/experiment/plugins'
import { unwrapOutcome } from '../jobs/job'
import type { PluginReport } from '../jobs/kinds/plugin-report'
import type { Checker } from './checker'

/**
 * The options as the plugin's schemas read them. If the plugin fails at that, they are taken as
 * given: its runs check them again, and so the fault is theirs and not the experiment's.
 */
function checkOptions(
  { defaults }: PluginReport,
  checker: Checker,
  value: unknown,
): Record<string, unknown> {
  const given = isRecord(value) ? value : {}
  if (defaults && Object.keys(given).length === 0) return defaults
  const outcome = checker.ask({ about: 'options', options: given })
  if (outcome.status !== 'done') return { ...defaults, ...given }
  const { options, refusal } = outcome.output
  if (refusal) throw new FieldError(refusal.path, refusal.problem)
  return { ...options }
}

/**
 * What the main thread registers in place of a plugin. It has the plugin's description and options,
 * and its stage tells which optional members it has. None of the stage's functions can be called.
 */
export function createStandIn(report: PluginReport, checker: Checker): Plugin {
  const { name, kind, description, citation, properties } = report
  const create = (options: unknown): unknown => {
    const refuse = (): never => {
      throw new Error(`The plugin ${name} runs only in a worker.`)
    }
    const askFor = (member: string): PropertyDescriptor => ({
      get() {
        const { members } = unwrapOutcome(checker.ask({ about: 'members', options }))
        return members?.includes(member) ? refuse : undefined
      },
    })
    return kind === 'mapping'
      ? Object.defineProperty({ matrix: refuse }, 'steering', askFor('steering'))
      : Object.defineProperty(refuse, 'expectedBits', askFor('expectedBits'))
  }
  const options = z
    .unknown()
    .transform((given) => checkOptions(report, checker, given))
    .meta({ properties })
  return { kind, part: { name, description, citation, options, create } } as Plugin
}
