import { InputError } from './errors'

/** The encoding that a byte-order mark declares, or that the zero bytes of UTF-16 give away. */
export function encodingOf([first, second, third, fourth]: Uint8Array): string {
  if (first === 0xff && second === 0xfe) return 'utf-16le'
  if (first === 0xfe && second === 0xff) return 'utf-16be'
  if (first && second === 0 && third && fourth === 0) return 'utf-16le'
  if (first === 0 && second && third === 0 && fourth) return 'utf-16be'
  return 'utf-8'
}

/** A text file as editors save it, without its byte-order mark and with `\n` line ends. */
export function decodeText(bytes: Uint8Array, fileName: string): string {
  const text = new TextDecoder(encodingOf(bytes))
    .decode(bytes)
    .replace(/\r\n?/g, '\n')
    .replaceAll('\uFEFF', '')
    .replaceAll('\u00A0', ' ')
  if (text.includes('\0')) throw new InputError(`${fileName} is not a text file.`)
  // A legacy code page cannot be told from its bytes. Only in a comment does it not matter.
  const line = text.split('\n').findIndex((content) => /^[^#]*\uFFFD/.test(content))
  if (line >= 0) {
    throw new InputError(`${fileName}:${line + 1}: This line is not UTF-8. Save the file as UTF-8.`)
  }
  return text
}
