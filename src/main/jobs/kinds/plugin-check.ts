import { FieldError, type FieldPath } from '../../../sim/base/errors'
import { validate } from '../../../sim/base/schema'
import { listLoaded } from '../../plugins/load'
import { runStep } from '../../plugins/time-limit'
import { defineJob } from '../job'

export interface Question {
  /** What these options come to, or which members the stage has that is created with them. */
  readonly about: 'options' | 'members'
  readonly options: unknown
}

export interface Answer {
  readonly options?: Readonly<Record<string, unknown>>
  /** Set if the options are at fault, and not the plugin. */
  readonly refusal?: { readonly path: FieldPath; readonly problem: string }
  readonly members?: readonly string[]
}

/** Answers a question about the one plugin that its worker has. */
export const PLUGIN_CHECK = defineJob({
  name: 'plugin-check',
  work({ about, options }: Question): Answer {
    const { part } = listLoaded()[0]!
    if (about === 'members') {
      const members = Object.entries(part.create(options)).filter(([, member]) => member)
      return { members: members.map(([name]) => name) }
    }
    try {
      return { options: runStep(0, 'options', () => validate(part.options, options)) }
    } catch (error) {
      if (!(error instanceof FieldError)) throw error
      return { refusal: { path: error.path, problem: error.problem } }
    }
  },
})
