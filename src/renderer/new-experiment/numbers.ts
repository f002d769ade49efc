/** Numbers and lists of them, as people type them. */

const PLAIN = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i
const THOUSANDS = /^[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/
const LEADING_ZERO = /^0\d/
/** Marks that only ever group digits: 1_024, 1'024, and 1 024 with a thin or unbreakable space. */
const GROUP_MARK = /(?<=\d)[_'’\u00a0\u2009\u202f](?=\d{3}(?!\d))/g

export const AMBIGUOUS_LIST =
  'This can be read in two ways. Put a comma and a space between values, and none inside one: 0.5, 512, 1024.'

function normalise(text: string): string {
  return text
    .replace(GROUP_MARK, '')
    .replace(/[，、]/g, ', ')
    .normalize('NFKC')
    .trim()
}

function joinThousands(word: string): number {
  return Number(word.replaceAll(',', ''))
}

/** One number, such as 0.5, 1e3 or 1,024. `undefined` for anything else, such as 1,5. */
export function parseNumber(text: string): number | undefined {
  const word = normalise(text)
  const number = PLAIN.test(word) || THOUSANDS.test(word) ? joinThousands(word) : NaN
  return Number.isFinite(number) ? number : undefined
}

function isOrdered(numbers: readonly number[]): boolean {
  const steps = numbers.slice(1).map((number, index) => Math.sign(number - numbers[index]!))
  return steps.every((step) => step !== 0 && step === steps[0])
}

/** The values if each comma inside a word parts two of them, unless that gives one such as 024. */
function splitAtCommas(words: readonly string[]): number[] | undefined {
  const pieces = words.flatMap((word) => word.split(','))
  const arePlain = pieces.every((piece) => PLAIN.test(piece) && !LEADING_ZERO.test(piece))
  return arePlain ? pieces.map(Number) : undefined
}

/** The values if each comma inside a word groups thousands. */
function groupAtCommas(words: readonly string[]): number[] | undefined {
  const areNumbers = words.every(
    (word) => THOUSANDS.test(word) || (PLAIN.test(word) && !LEADING_ZERO.test(word)),
  )
  return areNumbers ? words.map(joinThousands) : undefined
}

/** A list without spaces: 16,32,64 is three values, 1,024 is one, and 100,200 may be either. */
function parseLoneWord(word: string): number[] | undefined {
  const split = splitAtCommas([word])
  const grouped = groupAtCommas([word])
  if (/^0,\d+$/.test(word)) return undefined
  if (!split || !grouped || split.length === 1) return split ?? grouped
  const areSizes = split.every((size) => size >= 16 && Number.isInteger(Math.log2(size)))
  return areSizes ? split : undefined
}

/** A list with spaces or semicolons, in which a word may still have commas. */
function parseWords(words: readonly string[], partedByCommas: boolean): number[] | undefined {
  const split = splitAtCommas(words)
  const grouped = groupAtCommas(words)
  if (words.every((word) => !word.includes(','))) return grouped
  // In "64, 128,256" a space may have been forgotten. "512, 1,536" would then be out of order.
  const mayLackSpace = split !== undefined && isOrdered(split)
  if (grouped) return mayLackSpace ? undefined : grouped
  return mayLackSpace && partedByCommas && !words.some((word) => word.startsWith('0,'))
    ? split
    : undefined
}

/**
 * A list of numbers that are parted by commas, semicolons, spaces or "and", with or without
 * brackets. It is `undefined` if the text holds anything but numbers.
 */
export function parseNumberList(text: string): number[] | 'ambiguous' | undefined {
  const list = normalise(text)
    .replace(/^[[(]|[\])]$/g, '')
    .replace(/,?\s+and\s+/g, ', ')
    .replace(/^[\s,;]+|[\s,;]+$/g, '')
  if (list === '') return []
  if (!list.split(/[\s,;]+/).every((piece) => PLAIN.test(piece))) return undefined
  const words = list.split(/[\s,]*[\s;][\s,;]*/)
  const partedByCommas = /,\s|\s,/.test(list)
  // In "512, 1 536" the second space may group thousands.
  if ((partedByCommas || list.includes(';')) && /(^|[\s,;])\d{1,3} \d{3}(?!\d)/.test(list))
    return 'ambiguous'
  const numbers = words.length === 1 ? parseLoneWord(list) : parseWords(words, partedByCommas)
  return numbers ?? 'ambiguous'
}

/** Whether the values of a sweep are still text, because they could be read in two ways. */
export function isAmbiguous(values: unknown): boolean {
  return typeof values === 'string' && parseNumberList(values) === 'ambiguous'
}
