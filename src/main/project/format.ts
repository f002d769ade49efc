// The container of a project file: gzipped JSON with a record on each line. The first line is the
// header, and the last has the SHA-256 of all before it. `records.ts` says what the records hold.

import { createHash } from 'node:crypto'
import { pipeline, Readable } from 'node:stream'
import { createGunzip, createGzip } from 'node:zlib'
import { InputError } from '../../sim/base/errors'
import { isRecord } from '../../sim/base/schema'

export const FORMAT = 'bankwise-project'
export const FORMAT_VERSION = 4
/** The limits of one record, such as a network with its zeros. Parsing takes memory for each value. */
const MOST_LINE_BYTES = 2 ** 28
const MOST_VALUES = 2 ** 23

/** Larger than zlib's own, as each chunk is a trip to another thread. */
const CHUNK_BYTES = 2 ** 17
/** What stands before a line where an import keeps it: its number. */
const PREFIX_BYTES = 20

const NEWLINE = 10
const COMMA = 44
const OPENING_BRACKET = 91
const OPENING_BRACE = 123

function isWithinLimits(line: Uint8Array): boolean {
  if (line.length > MOST_LINE_BYTES) return false
  if (line.length <= MOST_VALUES) return true
  let values = 0
  for (let at = 0; at < line.length; at++) {
    const byte = line[at]
    if (byte === COMMA || byte === OPENING_BRACKET || byte === OPENING_BRACE) values++
  }
  return values <= MOST_VALUES
}

/** A pipeline's callback has nothing to do, as its error also reaches whoever reads from it. */
const ignoreError = (): void => undefined

export function encode(records: AsyncIterable<object>): AsyncIterable<Uint8Array> {
  async function* lines(): AsyncGenerator<Buffer | string> {
    const digest = createHash('sha256')
    for await (const record of records) {
      const line = Buffer.from(`${JSON.stringify(record)}\n`)
      if (!isWithinLimits(line))
        throw new InputError(
          "A network or a result is past the limit for a project's file: 256 MiB, or 8 million values.",
        )
      digest.update(line)
      yield line
    }
    yield `${JSON.stringify({ type: 'end', sha256: digest.digest('hex') })}\n`
  }
  return pipeline(Readable.from(lines()), createGzip({ chunkSize: CHUNK_BYTES }), ignoreError)
}

export async function* splitLines(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let pieces: Buffer[] = []
  let size = 0
  for await (let chunk of chunks) {
    for (let end = chunk.indexOf(NEWLINE); end >= 0; end = chunk.indexOf(NEWLINE)) {
      yield Buffer.concat([...pieces, chunk.subarray(0, end + 1)])
      pieces = []
      size = 0
      chunk = chunk.subarray(end + 1)
    }
    pieces.push(chunk)
    size += chunk.length
    if (size > MOST_LINE_BYTES + PREFIX_BYTES) throw new SyntaxError('A line is too long.')
  }
  if (size > 0) yield Buffer.concat(pieces)
}

/** One line of a file. Its record is not validated yet. */
export interface Line {
  /** From 1, in the unzipped file. */
  readonly number: number
  readonly text: string
  readonly value: Readonly<Record<string, unknown>>
}

function isUnzipError(error: unknown): boolean {
  return isRecord(error) && typeof error.code === 'string' && error.code.startsWith('Z_')
}

/** Reads the lines of a file, the header first. The file is known to be whole only once all have been read. */
export async function* decode(
  file: AsyncIterable<Uint8Array>,
  fileName: string,
): AsyncGenerator<Line> {
  const digest = createHash('sha256')
  let number = 0
  let ended = false
  const refuse = (): InputError =>
    new InputError(
      `${fileName} is ${number > 0 ? 'cut short or damaged' : "not a Bankwise project's file, or is damaged"}. Nothing was imported.`,
    )
  try {
    const unzipped = pipeline(file, createGunzip({ chunkSize: CHUNK_BYTES }), ignoreError)
    for await (const line of splitLines(unzipped)) {
      if (ended || !isWithinLimits(line)) throw refuse()
      const text = line.toString()
      const value: unknown = JSON.parse(text)
      const isFirst = number === 0
      if (!isRecord(value) || (value.format === FORMAT) !== isFirst) throw refuse()
      if (isFirst && typeof value.version === 'number' && value.version > FORMAT_VERSION)
        throw new InputError(
          `A later Bankwise wrote ${fileName} (format ${value.version}; this one knows ${FORMAT_VERSION}). Upgrade Bankwise.`,
        )
      number++
      ended = !isFirst && value.type === 'end'
      if (ended && value.sha256 !== digest.digest('hex')) throw refuse()
      if (ended) continue
      digest.update(line)
      yield { number, text, value }
    }
  } catch (error) {
    throw isUnzipError(error) || error instanceof SyntaxError ? refuse() : error
  }
  if (!ended) throw refuse()
}
