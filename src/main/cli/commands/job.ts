import { setTimeout as sleep } from 'node:timers/promises'
import type { Api } from '../../../shared/api/contract'
import { finalistRows, workloadRows } from '../../../shared/api/search-results'
import {
  describeOtherModel,
  JOB_NAMES,
  type JobResult,
  shortenJobId,
  type StoredJob,
} from '../../../shared/api/stored-jobs'
import { InputError } from '../../../sim/base/errors'
import { searchNotes } from '../../../sim/search/best/final'
import { withApi } from '../client'
import { describeJobStatus } from '../job-table'
import { type JsonFlag, plain, print, table, warn } from '../print'
import { bar, withProgress } from '../watch'
import { describeStudy } from './reproduce'
import { describeDesigns } from './search'

const POLL_MS = 200

export interface ShowJobFlags extends JsonFlag {
  readonly wait?: boolean
}

function listNotes(notes: readonly string[]): string {
  return notes.map((note) => plain(`Note: ${note}`)).join('\n')
}

function describeResult({ kind, output }: JobResult): string[] {
  if (kind === 'study') return [describeStudy(output)]
  if (kind === 'hardware-search')
    return [describeDesigns(output, { front: true }), listNotes(output.notes)]
  return [
    table(finalistRows(output.search, null), 1),
    table(workloadRows(output), 1),
    listNotes(searchNotes(output.search)),
  ]
}

function describeState(job: StoredJob): string {
  const state = `${JOB_NAMES[job.kind]} ${shortenJobId(job.id)} (${job.title}): ${describeJobStatus(job)}`
  return plain(job.error ? `${state}. ${job.error}` : state)
}

function printJob(flags: JsonFlag, job: StoredJob): void {
  const warning = describeOtherModel(job)
  if (warning) warn([warning])
  print(flags, { job }, () =>
    [describeState(job), ...(job.result ? describeResult(job.result) : [])].join('\n\n'),
  )
}

/** Waits for a job and prints it. It fails unless the job is done. */
async function waitAndPrint(
  api: Api,
  id: string,
  flags: JsonFlag,
  onInterrupt: () => void,
): Promise<void> {
  const load = (): Promise<StoredJob> => api.jobs.get({ job: id })
  const untilEnded = async (): Promise<StoredJob> => {
    for (; ; await sleep(POLL_MS)) {
      const job = await load()
      if (job.status !== 'running') return job
    }
  }
  const job = await withProgress(
    untilEnded(),
    async () => bar((await load()).progress),
    onInterrupt,
  )
  printJob(flags, job)
  if (job.status === 'done') return
  const message = `The job did not finish: ${job.error ?? `it was ${job.status}.`}`
  throw job.status === 'refused' ? new InputError(message) : new Error(message)
}

export function show(outDir: string, job: string, flags: ShowJobFlags): Promise<void> {
  return withApi({ outDir }, async (api) =>
    flags.wait
      ? waitAndPrint(api, job, flags, () => process.exit(1))
      : printJob(flags, await api.jobs.get({ job })),
  )
}

export function cancel(outDir: string, start: string, flags: JsonFlag): Promise<void> {
  return withApi({ outDir }, async (api) => {
    const { id } = await api.jobs.get({ job: start })
    await api.jobs.cancel({ job: id })
    const job = await api.jobs.get({ job: id })
    print(flags, { job }, () => describeState(job))
  })
}

export function repeat(
  outDir: string,
  job: string,
  flags: JsonFlag & { readonly jobs?: number },
): Promise<void> {
  return withApi({ outDir, jobs: flags.jobs }, async (api) => {
    const { request } = await api.jobs.get({ job })
    if (!request)
      throw new InputError('What that job was asked is damaged, so it cannot be repeated.')
    const { id } = await api.jobs.start({ request })
    await waitAndPrint(api, id, flags, () => void api.jobs.cancel({ job: id }))
  })
}

export function remove(outDir: string, start: string, flags: JsonFlag): Promise<void> {
  return withApi({ outDir }, async (api) => {
    const { id } = await api.jobs.get({ job: start })
    await api.jobs.setDeleted({ job: id, deleted: true })
    print(flags, { deleted: id }, () => `Deleted job ${shortenJobId(id)}.`)
  })
}
