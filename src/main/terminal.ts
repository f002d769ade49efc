// All that Bankwise prints passes through here, so that no text of a user, a file or a plugin can
// steer the terminal.

import { StringDecoder } from 'node:string_decoder'
import { inspect } from 'node:util'

/** C0 and C1 codes, the marks that reorder text, and Unicode's own line breaks. */
const CONTROLS = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu
const CLEAR_LINE = '\r\x1b[K'

/** One line of text, with a space for each control code. */
export function plain(text: string): string {
  return text.replace(CONTROLS, ' ')
}

function plainLines(text: string): string {
  return text.replace(CONTROLS, (code) => (code === '\n' || code === '\t' ? code : ' '))
}

/** JSON in which every control code is an escape, so that it reaches its reader whole. */
export function toPlainJson(value: object): string {
  return JSON.stringify(value).replace(
    CONTROLS,
    (code) => `\\u${code.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}

type Write = (chunk: string | Uint8Array, ...rest: unknown[]) => boolean

/** Filters all that is written to the stream from now on. Returns the way past the filter. */
function guardStream(stream: NodeJS.WriteStream): Write {
  const write = stream.write.bind(stream) as Write
  const decoder = new StringDecoder()
  const writePlainly: Write = (chunk, ...rest) =>
    write(
      plainLines(typeof chunk === 'string' ? chunk : decoder.write(chunk)),
      rest.find((argument) => typeof argument === 'function'),
    )
  stream.write = writePlainly
  return write
}

let writeUnfiltered: Write = (chunk) => process.stderr.write(chunk)

/** Puts the filter before the standard output and error, and so before the console and workers too. */
export function guardTerminal(): void {
  guardStream(process.stdout)
  writeUnfiltered = guardStream(process.stderr)
}

/** Ends the process on an error that nothing caught. Node would print it past the filter. */
export function reportCrash(error: unknown): never {
  console.error(inspect(error))
  process.exit(1)
}

/** Replaces the line of progress. An empty text clears it. */
export function showProgress(line: string): void {
  writeUnfiltered(CLEAR_LINE + plain(line))
}
