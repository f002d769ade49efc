import { InputError } from './errors'
import { detectEncoding } from './text'

const MAX_LINE_BYTES = 4096
export const NEWLINE = 10
export const RETURN = 13

/** UTF-8 without a byte-order mark, whatever Unicode encoding the stream has. */
async function* asUtf8(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let decoder: TextDecoder | null | undefined
  for await (const chunk of chunks) {
    if (decoder === undefined && detectEncoding(chunk) === 'utf-8') {
      decoder = null
      yield chunk[0] === 0xef && chunk[1] === 0xbb && chunk[2] === 0xbf ? chunk.subarray(3) : chunk
      continue
    }
    if (decoder === undefined) decoder = new TextDecoder(detectEncoding(chunk))
    yield decoder ? new TextEncoder().encode(decoder.decode(chunk, { stream: true })) : chunk
  }
}

function endsLine(byte: number | undefined): boolean {
  return byte === NEWLINE || byte === RETURN
}

function joined(a: Uint8Array, b: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(a.length + b.length)
  bytes.set(a)
  bytes.set(b, a.length)
  return bytes
}

/** A text file of any size as blocks of whole lines, each ended by LF, CR or both. */
export async function* lineBlocks(
  chunks: AsyncIterable<Uint8Array>,
  fileName: string,
): AsyncGenerator<Uint8Array> {
  let rest: Uint8Array = new Uint8Array()
  for await (const chunk of asUtf8(chunks)) {
    // A CR at the very end may be half of a CRLF.
    let end = chunk.at(-1) === RETURN ? chunk.length - 1 : chunk.length
    while (end > 0 && !endsLine(chunk[end - 1])) end--
    if (end > 0) {
      // Only the line that straddles two chunks is copied.
      let start = chunk.findIndex(endsLine) + 1
      if (chunk[start - 1] === RETURN && chunk[start] === NEWLINE) start++
      yield joined(rest, chunk.subarray(0, start))
      yield chunk.subarray(start, end)
      rest = new Uint8Array()
    }
    rest = joined(rest, chunk.subarray(end))
    if (rest.length > MAX_LINE_BYTES) {
      throw new InputError(
        `${fileName} has a line of more than ${MAX_LINE_BYTES} bytes. Expected one record a line.`,
      )
    }
  }
  if (rest.length > 0) yield joined(rest, Uint8Array.of(NEWLINE))
}

export function splitBlockLines(block: Uint8Array): string[] {
  return new TextDecoder()
    .decode(block)
    .split(/\r\n?|\n/)
    .slice(0, -1)
}

/** A line as a message can quote it. */
export function quoted(line: string): string {
  return `"${line
    .trim()
    .slice(0, 60)
    .replace(/\p{Cc}/gu, '?')}"`
}
