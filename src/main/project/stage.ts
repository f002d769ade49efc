// The first pass of an import. It reads the file to its end, and so knows it to be whole before the
// database is touched. What it reads waits in a folder, as it may be larger than memory.

import { createHash, type Hash } from 'node:crypto'
import { appendFileSync, createReadStream, createWriteStream } from 'node:fs'
import { open } from 'node:fs/promises'
import { join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { decode, splitLines } from './format'
import { TRACE_CHUNK } from './records'

const RECORDS_FILE = 'records'
const CHUNK_BYTES = 2 ** 18

/** A record that is not validated yet. */
export interface StagedLine {
  /** From 1, in the unzipped file. */
  readonly number: number
  readonly bytes: number
  readonly value: unknown
}

/** A project's file, unpacked: each trace under its hash, and the other lines in one file. */
export class StagedFile {
  traceBytes = 0
  recordBytes = 0
  private readonly digests = new Map<string, Hash>()

  constructor(private readonly folder: string) {}

  /** The hashes of the traces. */
  get traces(): Set<string> {
    return new Set(this.digests.keys())
  }

  tracePath(sha256: string): string {
    return join(this.folder, sha256)
  }

  async fill(
    file: AsyncIterable<Uint8Array>,
    fileName: string,
    signal: AbortSignal,
  ): Promise<void> {
    const records = createWriteStream(join(this.folder, RECORDS_FILE), {
      highWaterMark: CHUNK_BYTES,
    })
    await pipeline(this.takeTracesOut(file, fileName, signal), records)
    for (const sha256 of this.digests.keys()) {
      const trace = await open(this.tracePath(sha256), 'r+')
      await trace.sync().finally(() => trace.close())
    }
  }

  hasDamagedTrace(): boolean {
    return [...this.digests].some(([sha256, digest]) => digest.copy().digest('hex') !== sha256)
  }

  /** The lines that are not of traces, the header first. */
  async *readLines(): AsyncGenerator<StagedLine> {
    const file = createReadStream(join(this.folder, RECORDS_FILE), { highWaterMark: CHUNK_BYTES })
    for await (const line of splitLines(file)) {
      const space = line.indexOf(' ')
      const number = Number(line.toString('utf8', 0, space))
      yield { number, bytes: line.length, value: JSON.parse(line.toString('utf8', space)) }
    }
  }

  /** Writes the traces, and passes on the other lines, each after its number. */
  private async *takeTracesOut(
    file: AsyncIterable<Uint8Array>,
    fileName: string,
    signal: AbortSignal,
  ): AsyncGenerator<Buffer> {
    for await (const { number, text, value } of decode(file, fileName)) {
      signal.throwIfAborted()
      // A faulty chunk stays among the lines, and is refused with them.
      const chunk = number > 1 && value.type === 'trace' && TRACE_CHUNK.safeParse(value).data
      if (chunk) {
        this.appendToTrace(chunk.sha256, Buffer.from(chunk.base64, 'base64'))
        continue
      }
      const line = Buffer.from(`${number} ${text}`)
      this.recordBytes += line.length
      yield line
    }
  }

  private appendToTrace(sha256: string, bytes: Buffer): void {
    this.digests.set(sha256, (this.digests.get(sha256) ?? createHash('sha256')).update(bytes))
    appendFileSync(this.tracePath(sha256), bytes)
    this.traceBytes += bytes.length
  }
}
