import { randomUUID } from 'node:crypto'
import { basename } from 'node:path'
import type { Writable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import type { TransferEnd } from '../../shared/api/transfers'
import type { Project } from '../../shared/records/records'
import { removeTemporary } from '../files/temporary'
import { JobCancelled } from '../jobs/manager'
import { removeAbandonedTransfers } from '../project/unfinished'
import { exportToPath, runExport, runImport, type Services } from './jobs'
import { PATIENCE_MS, Upload } from './upload'

/** An export that waits for the browser to fetch it. */
export interface Download {
  readonly fileName: string
  sendTo(response: Writable): void
}

/** The transfers that pages have started. Each takes several calls, which name it by its job's id. */
export class Transfers {
  private readonly ends = new Map<string, Promise<TransferEnd>>()
  private readonly uploads = new Map<string, Upload>()
  private readonly downloads = new Map<string, Download>()
  private readonly traceUploads = new Set<string>()
  private tidied: Promise<void> | undefined

  constructor(private readonly services: Services) {}

  /** Starts to remove what killed processes left. If that fails, the next import tries again. */
  tidy(): void {
    this.tidied ??= removeAbandonedTransfers(this.services.store).catch(() => undefined)
  }

  startImport(fileName: string, bytes: number): string {
    const job = randomUUID()
    const upload = new Upload(fileName, bytes)
    this.uploads.set(job, upload)
    const imported = runImport(this.services, upload, job)
    return this.keepEnd(
      job,
      imported.then((output) => ({ status: 'imported', ...output })),
    )
  }

  /** Returns whether the import wants another part. */
  async takePart(job: string, part: Uint8Array): Promise<boolean> {
    return (await this.uploads.get(job)?.add(part)) ?? false
  }

  startSaving(project: Project, withTraces: boolean, path: string): string {
    const job = randomUUID()
    const saved = exportToPath(this.services, { project, withTraces, job }, path)
    return this.keepEnd(
      job,
      saved.then(() => ({ status: 'exported', fileName: basename(path) })),
    )
  }

  offerDownload(project: Project, withTraces: boolean, fileName: string): string {
    const job = randomUUID()
    const sent = runExport(this.services, { project, withTraces, job }, async (file, signal) => {
      const response = await this.waitForBrowser(job, fileName, signal)
      // On an error the response is cut off, so the browser does not take the file to be whole.
      await pipeline(file, response, { signal }).catch((error: unknown) => {
        const code = (error as NodeJS.ErrnoException).code
        if (code === 'ERR_STREAM_PREMATURE_CLOSE') this.services.jobs.cancel(job)
        throw error
      })
    })
    return this.keepEnd(
      job,
      sent.then(() => ({ status: 'exported', fileName })),
    )
  }

  /** A download can be taken only once. */
  takeDownload(job: string): Download | undefined {
    const download = this.downloads.get(job)
    this.downloads.delete(job)
    return download
  }

  /** `senderLeft` is aborted when the page that sends an import's parts goes away. */
  async wait(job: string, senderLeft?: AbortSignal): Promise<TransferEnd | null> {
    senderLeft?.addEventListener('abort', () => {
      if (this.uploads.get(job)?.isComplete === false) this.services.jobs.cancel(job)
    })
    return (await this.ends.get(job)) ?? null
  }

  /** Notes the file of a trace's upload, which `close` removes if the upload was never finished. */
  noteTraceUpload(path: string): void {
    this.traceUploads.add(path)
  }

  async close(): Promise<void> {
    await this.tidied
    await Promise.all([...this.traceUploads].map(removeTemporary))
  }

  private waitForBrowser(job: string, fileName: string, signal: AbortSignal): Promise<Writable> {
    return new Promise((resolve, reject) => {
      const giveUp = (): void => {
        clearTimeout(timer)
        reject(new Error(`The browser did not fetch ${fileName}. Does it block downloads?`))
      }
      const timer = setTimeout(giveUp, PATIENCE_MS)
      signal.addEventListener('abort', giveUp)
      this.downloads.set(job, { fileName, sendTo: resolve })
    })
  }

  /** An end is kept for a while, as a short transfer may be over before its page waits for it. */
  private keepEnd(job: string, work: Promise<TransferEnd>): string {
    const end = work.catch((error: unknown): TransferEnd => {
      if (error instanceof JobCancelled) return { status: 'cancelled' }
      throw error
    })
    const forget = (): void => {
      this.uploads.delete(job)
      this.downloads.delete(job)
      setTimeout(() => this.ends.delete(job), PATIENCE_MS).unref()
    }
    this.ends.set(job, end)
    end.then(forget, forget)
    return job
  }
}
