import { readOwn } from '../base/schema'
import { z } from 'zod'
import { InputError } from '../base/errors'
import { quoted } from '../base/lines'
import { definePart } from '../base/part'
import { fields, wholeNumber } from '../base/schema'
import type { Mapping } from './mapping'
import {
  type BitMatrix,
  FIELD_ABBREVIATIONS,
  FIELDS,
  type FieldWidths,
  isOneToOne,
  perField,
} from './matrix'

/** Enough to XOR every address bit into every bit. */
const MOST_CHARACTERS = 2 ** 15

/** The bits from the first of "5:3" to the last, or the one of "5". */
function parseBitRange(range: string): number[] {
  const [first = 0, last = first] = range.split(':').map(Number)
  return Array.from(
    { length: Math.abs(last - first) + 1 },
    (_, i) => first + i * Math.sign(last - first),
  )
}

/** Reads Ramulator 1's `.map` format. Source bit 0 is the lowest bit above the burst. */
export function readMapFile(text: string, fileName: string): BitMatrix {
  const matrix = perField((): number[][] => [])
  let characters = 0
  text.split('\n').forEach((raw, index) => {
    const line = raw.replace(/#.*/, '').trim()
    if (!line) return
    if ((characters += line.length) > MOST_CHARACTERS)
      throw new InputError(
        `${fileName}:${index + 1}: Besides comments, a mapping may have 32,768 characters.`,
      )
    const [, name = '', target = '', sources = ''] =
      /^([a-z]{2})\s*(\d\d?(?::\d\d?)?)\s*=((?:\s*\b\d\d?(?::\d\d?)?)+)$/i.exec(line) ?? []
    const field = readOwn(FIELD_ABBREVIATIONS, name.toLowerCase())
    const terms = sources.trim().split(/\s+/).map(parseBitRange)
    if (!field || terms.some((term) => term.length !== parseBitRange(target).length)) {
      throw new InputError(
        `${fileName}:${index + 1}: Expected a line such as "Ba 2:0 = 5:3" or "Ba 0 = 6 13", for Ch, Ra, Bg, Ba, Ro or Co, but found ${quoted(line)}.`,
      )
    }
    parseBitRange(target).forEach((bit, position) => {
      while (matrix[field].length <= bit) matrix[field].push([])
      matrix[field][bit]!.push(...terms.map((term) => term[position]!))
    })
  })
  if (FIELDS.every((field) => matrix[field].length === 0))
    throw new InputError(`${fileName} assigns no bits.`)
  return matrix
}

/** Bits that a matrix leaves out stay 0, and row bits past the device's are dropped. */
function fitted(given: BitMatrix, widths: FieldWidths): BitMatrix {
  // A matrix for a device without groups: they count as the lowest bank bits.
  const regrouped =
    given.bankgroup.length === 0
      ? {
          ...given,
          bankgroup: given.bank.slice(0, widths.bankgroup),
          bank: given.bank.slice(widths.bankgroup),
        }
      : given
  const matrix = perField((field) => {
    const bits = regrouped[field]
    if (field !== 'row' && bits.length > widths[field]) {
      throw new InputError(
        `The mapping has ${bits.length} ${field} bits, and this DRAM has ${widths[field]}.`,
      )
    }
    return Array.from({ length: widths[field] }, (_, bit) => bits[bit] ?? [])
  })
  if (!isOneToOne(matrix))
    throw new InputError('On this DRAM the mapping sends two addresses to one place.')
  return matrix
}

const sources = z
  .array(z.array(wholeNumber(0, 99)))
  .max(100)
  .default([])

export const matrix = definePart({
  name: 'matrix',
  description:
    'For each bit of each field, the address bits to XOR; a Ramulator .map file is read as one.',
  citation: null,
  options: fields(perField(() => sources)),
  create(given): Mapping {
    return { matrix: (widths) => fitted(given, widths) }
  },
})
