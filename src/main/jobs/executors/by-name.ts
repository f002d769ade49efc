import { createContext } from '../context'
import type { Executor, JobControl, JobKind, JobMessage } from '../job'
import * as kinds from '../kinds'
import { ThisThread } from './this-thread'

const KINDS: readonly JobKind<unknown, unknown>[] = Object.values(kinds)

/** Does a job that has arrived from another thread or machine. */
export async function runJobByName(
  { kind: name, input }: JobMessage,
  reportProgress: JobControl['reportProgress'],
  executor: Executor = new ThisThread(),
): Promise<unknown> {
  const kind = KINDS.find((each) => each.name === name)
  if (!kind) throw new Error(`The kind of job "${name}" is not listed in jobs/kinds/index.ts.`)
  return createContext(executor).run(kind, input, { reportProgress })
}
