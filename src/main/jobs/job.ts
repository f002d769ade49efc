import { InputError, errorMessage } from '../../sim/base/errors'
import type { SchemeSettings } from '../../sim/experiment/schemes'
import type { ResultSource } from './result-cache'

/**
 * A kind of work that can be watched and cancelled, and that any executor can do.
 * Its input and output are plain data, as they travel between threads and machines.
 */
export interface JobKind<Input, Output> {
  readonly name: string
  /**
   * Set for work that only starts further jobs and combines their outputs. It stays in the thread
   * that started it, so that it holds no worker while it waits.
   */
  readonly coordinates?: boolean
  /** The schemes that the work runs. Its worker loads their plugins, and no others. */
  listSchemes?(input: Input): readonly SchemeSettings[]
  /** It throws an `InputError` to refuse its input. */
  work(input: Input, context: JobContext): Output | Promise<Output>
}

/** The link between a job and whoever started it. */
export interface JobControl {
  readonly signal: AbortSignal
  /** Takes the fraction done, from 0 to 1. */
  readonly reportProgress: (fraction: number) => void
}

export interface JobContext extends JobControl {
  /** Runs a further job, which is cancelled with this one. */
  run<Input, Output>(
    kind: JobKind<Input, Output>,
    input: Input,
    control?: Partial<JobControl>,
  ): Promise<Output>
  /** How many further jobs can make progress at once. */
  readonly concurrency: number
  /** The data folder's results. Workers, Slurm tasks and the library have none. */
  readonly results: ResultSource | undefined
}

/** A place where jobs are done: worker threads, this thread, or Slurm. */
export interface Executor {
  readonly concurrency: number
  /** Progress is first reported when the job starts. Once it is cancelled, the promise is rejected. */
  execute<Input, Output>(
    kind: JobKind<Input, Output>,
    input: Input,
    control: JobControl,
  ): Promise<Output>
}

/** A job as it travels to a worker or a Slurm task. */
export interface JobMessage {
  readonly kind: string
  readonly input: unknown
}

export function defineJob<Input, Output>(kind: JobKind<Input, Output>): JobKind<Input, Output> {
  return kind
}

/** Why a job has no output: its input was at fault, or something else was. */
export interface Failure {
  readonly status: 'refused' | 'failed'
  readonly error: string
}

/** The end of a job as plain data, since an error loses its class on the way between threads. */
export type JobOutcome<Output> = { readonly status: 'done'; readonly output: Output } | Failure

export function describeFailure(error: unknown): Failure {
  return { status: error instanceof InputError ? 'refused' : 'failed', error: errorMessage(error) }
}

export function captureOutcome<Output>(job: Promise<Output>): Promise<JobOutcome<Output>> {
  return job.then((output) => ({ status: 'done', output }), describeFailure)
}

/** Returns the output, or throws the error that the job threw. */
export function unwrapOutcome<Output>(outcome: JobOutcome<Output>): Output {
  if (outcome.status === 'done') return outcome.output
  throw outcome.status === 'refused' ? new InputError(outcome.error) : new Error(outcome.error)
}
