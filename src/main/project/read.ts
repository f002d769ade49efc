import { randomUUID } from 'node:crypto'
import { mkdirSync, renameSync } from 'node:fs'
import { join } from 'node:path'
import type { Imported } from '../../shared/api/transfers'
import { InputError } from '../../sim/base/errors'
import { isRecord } from '../../sim/base/schema'
import { prepareTemporaryPath, removeTemporary } from '../files/temporary'
import type { JobControl } from '../jobs/job'
import type { Store } from '../store/store'
import { Importer } from './importer'
import { describeRecord, readHeader, readRecord } from './records'
import { StagedFile, type StagedLine } from './stage'
import { removeAbandonedTransfers, UnfinishedProject, writeAndPause } from './unfinished'

/** What one transaction writes. Others wait for it, so it should take a small part of a second. */
const BATCH_BYTES = 2 ** 19
const BATCH_RECORDS = 500
/** For progress: storing a byte of records takes about this many times as long as unpacking a byte. */
const STORING_WEIGHT = 3

export interface ImportOptions extends Partial<JobControl> {
  /** The size of the file, against which progress is measured. */
  readonly bytes?: number
}

/** Calls `read` with a line's value. An input error that it raises is given the line and the record. */
function readLine<T>(
  fileName: string,
  { number, value }: StagedLine,
  read: (value: unknown) => T,
): T {
  try {
    return read(value)
  } catch (error) {
    const isStackOverflow = error instanceof RangeError && error.message.includes('call stack')
    if (!isStackOverflow && !(error instanceof InputError)) throw error
    const problem = isStackOverflow
      ? 'It is nested too deeply.'
      : error.message.replace(/(?<![.?])$/, '.')
    throw new InputError(
      `${fileName} has a faulty ${describeRecord(value)} on line ${number}: ${problem} Nothing was imported.`,
    )
  }
}

const hasType = (line: StagedLine | undefined, type: string): boolean =>
  isRecord(line?.value) && line.value.type === type

/** Groups lines for transactions. A result stays with its run, as it would look unused without it. */
async function* batchLines(lines: AsyncIterable<StagedLine>): AsyncGenerator<StagedLine[]> {
  let batch: StagedLine[] = []
  let bytes = 0
  for await (const line of lines) {
    const isFull = bytes >= BATCH_BYTES || batch.length >= BATCH_RECORDS
    if (isFull && !(hasType(batch.at(-1), 'result') && hasType(line, 'run'))) {
      yield batch
      batch = []
      bytes = 0
    }
    batch.push(line)
    bytes += line.bytes
  }
  yield batch
}

/** The second pass: puts the records into a hidden project, which the last transaction shows. */
async function storeRecords(
  store: Store,
  staged: StagedFile,
  fileName: string,
  { signal, reportProgress }: JobControl,
): Promise<Imported> {
  const unfinished = new UnfinishedProject(store)
  const lines = staged.readLines()
  try {
    const first = (await lines.next()).value as StagedLine
    const header = readLine(fileName, first, readHeader)
    const importer = store.atomically(() => new Importer(store, staged.traces, header, unfinished))
    let storedBytes = first.bytes
    for await (const batch of batchLines(lines)) {
      signal.throwIfAborted()
      const writes = batch.map((line) =>
        readLine(fileName, line, (value) => importer.prepare(readRecord(value))),
      )
      await writeAndPause(store, () => {
        unfinished.renew()
        batch.forEach((line, index) => readLine(fileName, line, writes[index]!))
      })
      for (const { bytes } of batch) storedBytes += bytes
      reportProgress(storedBytes / staged.recordBytes)
    }
    signal.throwIfAborted()
    if (staged.hasDamagedTrace())
      throw new InputError(`${fileName} has a damaged trace. Nothing was imported.`)
    return store.atomically(() => {
      unfinished.renew()
      const project = unfinished.publish()
      for (const sha256 of staged.traces) {
        mkdirSync(join(store.home, 'traces'), { recursive: true })
        renameSync(staged.tracePath(sha256), join(store.home, 'traces', sha256))
      }
      return { project, ...importer.counts, warnings: [...importer.warnings] }
    })
  } catch (error) {
    // If this fails too, as on a full disk, the project stays hidden, and a later import removes it.
    await unfinished.discard().catch(() => undefined)
    throw error
  } finally {
    await lines.return(undefined)
  }
}

/** Imports a project's file whole, or refuses it and changes nothing. It holds only a few records at a time. */
export async function importProject(
  store: Store,
  file: AsyncIterable<Uint8Array>,
  fileName: string,
  { signal = new AbortController().signal, reportProgress, bytes = Infinity }: ImportOptions = {},
): Promise<Imported> {
  const folder = prepareTemporaryPath(store.home, randomUUID())
  mkdirSync(folder, { recursive: true })
  const staged = new StagedFile(folder)
  // How the work divides between the passes shows only as the file is read.
  let unpacked = 0
  async function* readWithProgress(): AsyncGenerator<Uint8Array> {
    let readBytes = 0
    for await (const chunk of file) {
      readBytes += chunk.length
      const { traceBytes, recordBytes } = staged
      const share = (traceBytes + recordBytes) / (traceBytes + (1 + STORING_WEIGHT) * recordBytes)
      unpacked = Math.max(unpacked, Math.min(1, readBytes / bytes) * share || 0)
      reportProgress?.(unpacked)
      yield chunk
    }
  }
  try {
    await staged.fill(readWithProgress(), fileName, signal)
    await removeAbandonedTransfers(store)
    return await storeRecords(store, staged, fileName, {
      signal,
      reportProgress: (stored) => reportProgress?.(unpacked + (1 - unpacked) * stored),
    })
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOSPC') throw error
    throw new Error(
      `The disk with ${store.home} has no room for ${fileName}. Nothing was imported.`,
      {
        cause: error,
      },
    )
  } finally {
    await removeTemporary(folder)
  }
}
