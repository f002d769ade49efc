import { createHash, type Hash } from 'node:crypto'
import { createReadStream } from 'node:fs'
import { pipeline } from 'node:stream'
import { createGunzip } from 'node:zlib'
import { InputError } from '../../sim/base/errors'
import { scanTrace, type TraceFile } from '../../sim/workload/trace/trace'
import { isGzip } from '../../sim/workload/workload'
import { explained } from './errors'

const CHUNK_BYTES = 64 * 1024

/** A file's content in chunks, unzipped if it is gzipped. Pipes work too. */
export async function* streamFile(path: string, hash?: Hash): AsyncGenerator<Uint8Array> {
  const file = createReadStream(path, { highWaterMark: CHUNK_BYTES })
  try {
    const chunks = file[Symbol.asyncIterator]() as AsyncIterableIterator<Uint8Array>
    const first = await chunks.next()
    if (first.done) return
    const all = async function* (): AsyncGenerator<Uint8Array> {
      yield first.value
      yield* chunks
    }
    // A pipeline's error also reaches the loop below.
    const content: AsyncIterable<Uint8Array> = isGzip(first.value)
      ? pipeline(all(), createGunzip({ chunkSize: CHUNK_BYTES }), () => {})
      : all()
    for await (const chunk of content) {
      hash?.update(chunk)
      yield chunk
    }
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code?.startsWith('Z_')) {
      throw new InputError(`${path} is not a whole gzip file: it is cut short or damaged.`)
    }
    throw explained(error, `read ${path}`)
  } finally {
    file.destroy()
  }
}

/** Reads a trace once, which checks every line. `fileName` is what the user calls it. */
export async function describeTrace(path: string, fileName: string): Promise<TraceFile> {
  const hash = createHash('sha256')
  const facts = await scanTrace(streamFile(path, hash), fileName)
  const name = fileName
    .replace(/^.*[\\/]/, '')
    .replace(/(?<=.)(\.(trace|cputrace|txt))?(\.gz)?$/i, '')
  return { kind: 'trace', name, path, sha256: hash.digest('hex'), ...facts }
}

/** A result is stored under the trace's hash, so a file that has changed must not give one. */
export async function* openTrace({ path, sha256 }: TraceFile): AsyncGenerator<Uint8Array> {
  const hash = createHash('sha256')
  yield* streamFile(path, hash)
  if (hash.digest('hex') !== sha256)
    throw new InputError(`${path} has changed since it was imported. Import it again.`)
}
