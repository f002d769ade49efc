import { inContext, InputError } from '../../base/errors'
import { fields, validate, wholeNumber } from '../../base/schema'
import { TRACE_FORMATS } from './formats'
import type { TraceFile } from './trace'

export const MAX_CORES = 8

/** CPU traces that run together, each on a core of its own. */
export interface Mix {
  readonly kind: 'mix'
  readonly name: string
  readonly traces: readonly TraceFile[]
}

export function buildMix(
  members: readonly (
    TraceFile | { kind: 'network' | 'mix' | 'pattern' | 'pixels'; name: string }
  )[],
): Mix {
  if (members.length > MAX_CORES) {
    throw new InputError(`The mix has ${members.length} traces; the limit is ${MAX_CORES} cores.`)
  }
  const traces = members.map((member) => {
    if (member.kind === 'trace' && TRACE_FORMATS[member.format].virtual) return member
    throw new InputError(
      `${member.name} has no instruction counts, so it cannot run on a core. A mix takes USIMM and Ramulator CPU traces.`,
    )
  })
  return { kind: 'mix', name: traces.map(({ name }) => name).join('+'), traces }
}

const OPTIONS = fields({ skipPercent: wholeNumber(0, 99).default(0) })

/** A trace with the options that follow its name, as in `gcc.trace:skipPercent=50`. */
export function withTraceOptions(trace: TraceFile, given: unknown): TraceFile {
  const { skipPercent } = inContext(trace.name, () => validate(OPTIONS, given))
  const skipped = Math.floor(((trace.reads + trace.writes) * skipPercent) / 100)
  if (skipped === 0) return trace
  return { ...trace, name: `${trace.name} (last ${100 - skipPercent}%)`, skipped }
}
