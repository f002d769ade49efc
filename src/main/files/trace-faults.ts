import { CAUSES } from './errors'

/** What to do about a trace of which no copy can be read. */
export const TRACE_ADVICE = 'Put the trace back, or import another copy of it.'

const TRACE_FAULT = new RegExp(
  [
    `Cannot read .*: (${Object.values(CAUSES).join('|')})\\.`,
    ' has changed since it was imported\\.',
    ' is not a whole gzip file: ',
  ].join('|'),
  's',
)

/**
 * Whether a run ended with this message because its trace was missing or had changed. That says nothing
 * of the run itself, which can be resumed. A run reads no other file. The message is all that is left
 * of an error that comes from a worker, from Slurm or from a project's file.
 */
export function isTraceFault(message: string | null): boolean {
  return message !== null && TRACE_FAULT.test(message)
}
