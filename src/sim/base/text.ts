import { InputError } from './errors'

const MAX_TEXT_BYTES = 4 * 2 ** 20

export function checkTextSize(size: number, fileName: string): void {
  if (size > MAX_TEXT_BYTES) {
    throw new InputError(
      `${fileName} is larger than 4 MiB, the limit for a network or settings in text.`,
    )
  }
}

/** The encoding that a byte-order mark declares, or that the zero bytes of UTF-16 give away. */
export function detectEncoding([first, second, third, fourth]: Uint8Array): string {
  if (first === 0xff && second === 0xfe) return 'utf-16le'
  if (first === 0xfe && second === 0xff) return 'utf-16be'
  if (first && second === 0 && third && fourth === 0) return 'utf-16le'
  if (first === 0 && second && third === 0 && fourth) return 'utf-16be'
  return 'utf-8'
}

/**
 * A text file as editors save it, without its byte-order mark and with `\n` line ends. A legacy
 * code page cannot be told from its bytes, so outside comments it is refused unless `codePage` is given.
 */
export function decodeText(bytes: Uint8Array, fileName: string, codePage?: string): string {
  checkTextSize(bytes.length, fileName)
  const encoding = detectEncoding(bytes)
  const unicode = new TextDecoder(encoding).decode(bytes)
  const legacy = codePage && encoding === 'utf-8' && bytes[0] !== 0xef && unicode.includes('\uFFFD')
  const text = (legacy ? new TextDecoder(codePage).decode(bytes) : unicode)
    .replace(/\r\n?/g, '\n')
    .replaceAll('\uFEFF', '')
    .replace(/[\u00A0\u202F]/g, ' ')
  if (text.includes('\0'))
    throw new InputError(`${fileName} is not a text file in UTF-8 or UTF-16.`)
  const line = text.split('\n').findIndex((content) => /^[^#]*\uFFFD/.test(content))
  if (line >= 0 && !codePage) {
    throw new InputError(`${fileName}:${line + 1}: This line is not UTF-8. Save the file as UTF-8.`)
  }
  return text
}
