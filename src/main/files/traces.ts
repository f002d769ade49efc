import { createHash, type Hash } from 'node:crypto'
import { type FileHandle, open, stat } from 'node:fs/promises'
import { pipeline } from 'node:stream'
import { createGunzip } from 'node:zlib'
import { InputError } from '../../sim/base/errors'
import { scanTrace, type TraceFile } from '../../sim/workload/trace/trace'
import { isGzip } from '../../sim/workload/workload'
import { explained } from './errors'
import { TRACE_ADVICE } from './trace-faults'

const CHUNK_BYTES = 256 * 1024

/** Every chunk is a view of one buffer, so a long file makes no garbage. Pipes work too. */
async function* readChunks(file: FileHandle): AsyncGenerator<Uint8Array> {
  const buffer = new Uint8Array(CHUNK_BYTES)
  for (;;) {
    const { bytesRead } = await file.read(buffer, 0, CHUNK_BYTES, null)
    if (bytesRead === 0) return
    yield buffer.subarray(0, bytesRead)
  }
}

async function* unzipped(chunks: AsyncGenerator<Uint8Array>): AsyncGenerator<Uint8Array> {
  const first = await chunks.next()
  if (first.done) return
  if (!isGzip(first.value)) {
    yield first.value
    yield* chunks
    return
  }
  const copies = async function* (): AsyncGenerator<Uint8Array> {
    yield first.value.slice()
    for await (const chunk of chunks) yield chunk.slice()
  }
  // The pipeline's error also reaches whoever reads from it.
  yield* pipeline(copies(), createGunzip({ chunkSize: CHUNK_BYTES }), () => {})
}

/** A file's content, unzipped if it is gzipped. A chunk is valid until the next is asked for. */
export async function* streamFile(path: string, hash?: Hash): AsyncGenerator<Uint8Array> {
  let file: FileHandle | undefined
  try {
    file = await open(path)
    for await (const chunk of unzipped(readChunks(file))) {
      hash?.update(chunk)
      yield chunk
    }
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code?.startsWith('Z_')) {
      throw new InputError(`${path} is not a whole gzip file: it is cut short or damaged.`)
    }
    throw explained(error, `read ${path}`)
  } finally {
    await file?.close()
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

/** The hashes of the files that this thread has checked, by their path, size and times. */
const checkedFiles = new Map<string, string>()

async function hashFile(path: string): Promise<string> {
  const facts = await stat(path).catch(() => undefined)
  const key = JSON.stringify([path, facts?.size, facts?.mtimeMs, facts?.ctimeMs])
  const known = checkedFiles.get(key)
  if (known !== undefined) return known
  const hash = createHash('sha256')
  for await (const chunk of streamFile(path)) hash.update(chunk)
  const sha256 = hash.digest('hex')
  checkedFiles.set(key, sha256)
  return sha256
}

function describeChanged(path: string): string {
  return `${path} has changed since it was imported.`
}

/** The path of the first copy of a trace whose content is right. Without one, the error is the first copy's. */
export async function findIntactCopy({ path, copies = [], sha256 }: TraceFile): Promise<string> {
  let fault: string | undefined
  for (const copy of [path, ...copies]) {
    try {
      if ((await hashFile(copy)) === sha256) return copy
      fault ??= describeChanged(copy)
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      fault ??= error.message
    }
  }
  throw new InputError(`${fault} ${TRACE_ADVICE}`)
}

/** A result is stored under the trace's hash, so a file that has changed must not give one. A lone copy is read only once. */
export async function* openTrace(trace: TraceFile): AsyncGenerator<Uint8Array> {
  const path = trace.copies?.length ? await findIntactCopy(trace) : trace.path
  const hash = createHash('sha256')
  yield* streamFile(path, hash)
  if (hash.digest('hex') !== trace.sha256)
    throw new InputError(`${describeChanged(path)} ${TRACE_ADVICE}`)
}
