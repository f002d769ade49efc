import { grouped } from '../../sim/base/math'
import { type BitMatrix, type Field, FIELDS, perField, type Place } from '../../sim/mapping/matrix'

// How places in the DRAM are written and read. The chart of banks and the decoder share these names.

export const FIELD_NAMES: Record<Field, { readonly short: string; readonly long: string }> = {
  channel: { short: 'Ch', long: 'channel' },
  rank: { short: 'Ra', long: 'rank' },
  bankgroup: { short: 'Bg', long: 'bank group' },
  bank: { short: 'Ba', long: 'bank' },
  row: { short: 'Ro', long: 'row' },
  column: { short: 'Co', long: 'column' },
}

const SPELLINGS = new Map<string, Field>([
  ['group', 'bankgroup'],
  ...FIELDS.flatMap((field) => {
    const { short, long } = FIELD_NAMES[field]
    return [field, long, short.toLowerCase()].map((name) => [name, field] as const)
  }),
])

/** Reads a place such as `bankgroup 2, row 7` or `Bg2 Ro7`. A field that is left out is 0. */
export function readPlace(text: string): Place | undefined {
  const names = [...SPELLINGS.keys()].join('|')
  const pair = new RegExp(`(${names})[\\s=:]*(0x[\\da-f]+|\\d+)[\\s,;]*`, 'gi')
  const pairs = [...text.matchAll(pair)]
  const given = new Map(
    pairs.map(([, name = '', value]) => [SPELLINGS.get(name.toLowerCase()), Number(value)]),
  )
  const isWhole = text.replace(pair, '').trim() === ''
  if (given.size === 0 || given.size < pairs.length || !isWhole) return undefined
  return perField((field) => given.get(field) ?? 0)
}

function countValues(matrix: BitMatrix, field: Field): number {
  return 2 ** matrix[field].length
}

/** Why the DRAM has no such place, if it has none. */
export function explainMissingPlace(matrix: BitMatrix, place: Place): string | undefined {
  const field = FIELDS.find((each) => place[each] >= countValues(matrix, each))
  if (!field) return undefined
  const count = countValues(matrix, field)
  const value = place[field]
  const { long } = FIELD_NAMES[field]
  const missing = `There is no ${long} ${grouped(value)}`
  if (count === 1) return `${missing}: the DRAM has only ${long} 0.`
  const range = `${missing}: ${long}s count from 0 to ${grouped(count - 1)}`
  const groups = countValues(matrix, 'bankgroup')
  if (field !== 'bank' || groups === 1) return `${range}.`
  const meant = ` Counted through the groups, that is bankgroup ${Math.floor(value / count)}, bank ${value % count}.`
  return `${range} in each of ${groups} bank groups.${value < groups * count ? meant : ''}`
}

/** The fields that tell one bank from another in this DRAM. */
function listBankFields(matrix: BitMatrix): Field[] {
  const above = (['channel', 'rank', 'bankgroup'] as const).filter((field) => matrix[field].length)
  return [...above, 'bank']
}

/** What the names of `listBanks` stand for, as the label of an axis. */
export function describeBankNames(matrix: BitMatrix): string {
  return listBankFields(matrix)
    .map((field) => `${FIELD_NAMES[field].long} (${FIELD_NAMES[field].short})`)
    .join(', ')
    .replace(/^./, (first) => first.toUpperCase())
}

/**
 * Every bank in the order of its place, with its name, such as `Bg2 Ba1`, and its number in the
 * engine. The lowest bit of the group picks a pseudo-channel, which the engine numbers as a rank.
 */
export function listBanks(
  matrix: BitMatrix,
  pseudoChannels: number,
): { name: string; number: number }[] {
  const counts = perField((field) => countValues(matrix, field))
  const fields = listBankFields(matrix)
  const perRank = counts.bankgroup * counts.bank
  return Array.from({ length: counts.channel * counts.rank * perRank }, (_, index) => {
    const ranksBefore = Math.floor(index / perRank)
    const place: Place = {
      channel: Math.floor(ranksBefore / counts.rank),
      rank: ranksBefore % counts.rank,
      bankgroup: Math.floor(index / counts.bank) % counts.bankgroup,
      bank: index % counts.bank,
      row: 0,
      column: 0,
    }
    const group =
      (place.bankgroup % pseudoChannels) * (counts.bankgroup / pseudoChannels) +
      Math.floor(place.bankgroup / pseudoChannels)
    return {
      name: fields.map((field) => `${FIELD_NAMES[field].short}${place[field]}`).join(' '),
      number: ranksBefore * perRank + group * counts.bank + place.bank,
    }
  })
}
