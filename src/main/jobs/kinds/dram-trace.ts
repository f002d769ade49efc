import { statSync } from 'node:fs'
import { InputError } from '../../../sim/base/errors'
import type { DramSettings } from '../../../sim/dram/system'
import { findMapping } from '../../../sim/methods'
import { runRequests } from '../../../sim/run/requests/simulate'
import { generatedWorkload } from '../../../sim/workload/workload'
import { type OutputFlags, withOutputs } from '../../files/dram'
import { streamFile } from '../../files/traces'
import { defineJob } from '../job'

interface DramTraceInput {
  /** A file, a pipe or a pattern. */
  readonly trace: string
  readonly settings: DramSettings
  readonly mapping: string
  readonly options: Readonly<Record<string, unknown>>
  readonly outputs: OutputFlags
}

/** Runs a trace on the DRAM alone, as it is read. */
export const DRAM_TRACE = defineJob({
  name: 'dram-trace',
  work({ trace, settings, mapping: name, options, outputs }: DramTraceInput) {
    const mapping = findMapping(name).create(options)
    const readsTwice = mapping.profile !== undefined || mapping.regions !== undefined
    if (readsTwice && statSync(trace, { throwIfNoEntry: false })?.isFile() === false) {
      throw new InputError(`${name} reads a trace twice, so ${trace} must be a file.`)
    }
    const source = generatedWorkload(trace) ?? {
      kind: 'stream',
      name: trace,
      open: () => streamFile(trace),
    }
    return withOutputs(outputs, (taps) => runRequests(source, settings, mapping, { taps }))
  },
})
