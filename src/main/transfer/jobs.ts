// Imports and exports as jobs, which have progress, can be cancelled, and count as under way.

import { createReadStream } from 'node:fs'
import { stat } from 'node:fs/promises'
import { basename } from 'node:path'
import { type Imported, PROJECT_EXPORT, PROJECT_IMPORT } from '../../shared/api/transfers'
import type { Project } from '../../shared/records/records'
import { explained } from '../files/errors'
import { OutputFile } from '../files/output'
import { defineJob, type JobControl } from '../jobs/job'
import type { JobManager } from '../jobs/manager'
import { importProject } from '../project/read'
import { projectFile } from '../project/write'
import type { Store } from '../store/store'

export interface Services {
  readonly store: Store
  readonly jobs: JobManager
}

/** A transfer needs the store and its streams, so it stays in this thread, where it works in short steps. */
function runTransfer<Output>(
  jobs: JobManager,
  name: string,
  options: { job: string | undefined; title: string },
  work: (control: JobControl) => Promise<Output>,
): Promise<Output> {
  const kind = defineJob({ name, coordinates: true, work: (_: null, control) => work(control) })
  return jobs.run(kind, null, options)
}

/** A project's file on its way in. */
export interface IncomingFile {
  readonly name: string
  readonly bytes: number
  /** The signal is aborted when the job is cancelled or ends. */
  open(signal: AbortSignal): AsyncIterable<Uint8Array>
}

export function runImport(
  { store, jobs }: Services,
  file: IncomingFile,
  job?: string,
): Promise<Imported> {
  const { name, bytes } = file
  return runTransfer(jobs, PROJECT_IMPORT, { job, title: basename(name) }, (control) =>
    importProject(store, file.open(control.signal), name, { ...control, bytes }),
  )
}

export async function importFromPath(services: Services, path: string): Promise<Imported> {
  // It opens the file only once it is read, as an error before that would reach nobody.
  async function* open(signal: AbortSignal): AsyncGenerator<Uint8Array> {
    yield* createReadStream(path, { signal })
  }
  try {
    return await runImport(services, { name: path, bytes: (await stat(path)).size, open })
  } catch (error) {
    throw explained(error, `read ${path}`)
  }
}

/** What is to be exported. */
export interface ExportRequest {
  readonly project: Project
  readonly withTraces: boolean
  readonly job?: string
}

/** Gives `consume` the bytes of a project's file. */
export function runExport<Output>(
  { store, jobs }: Services,
  { project, withTraces, job }: ExportRequest,
  consume: (file: AsyncIterable<Uint8Array>, signal: AbortSignal) => Promise<Output>,
): Promise<Output> {
  return runTransfer(jobs, PROJECT_EXPORT, { job, title: project.name }, (control) =>
    consume(projectFile(store, project, withTraces, control), control.signal),
  )
}

/** The file takes its name only once it is whole. */
export function exportToPath(
  services: Services,
  request: ExportRequest,
  path: string,
): Promise<void> {
  return runExport(services, request, async (chunks, signal) => {
    const file = new OutputFile(path)
    let isWhole = false
    try {
      for await (const chunk of chunks) file.writeBytes(chunk)
      signal.throwIfAborted()
      isWhole = true
    } finally {
      file.close(isWhole)
    }
  })
}
