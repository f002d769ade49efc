import { sum } from '../../sim/base/math'
import type { RunDetail } from '../../sim/dram/mapped-dram'
import {
  countAddressBits,
  type BitMatrix,
  readBit,
  burstAt,
  type Field,
  FIELDS,
  type Place,
  placeAt,
} from '../../sim/mapping/matrix'
import { explainMissingPlace, readPlace } from './places'

const USAGE = 'Give a byte address, in decimal or after 0x, or a place that names each field once.'

/** One matrix of a run's mapping. */
export interface BitMap {
  readonly scheme: string
  readonly label: string
  readonly matrix: BitMatrix
  /** Set if it serves only the addresses whose top bit has this value. */
  readonly half?: 0 | 1
}

export function listBitMaps(scheme: string, { matrix, upper, adopted }: RunDetail): BitMap[] {
  if (upper) {
    return [
      { scheme, label: `${scheme}, lower half`, matrix, half: 0 },
      { scheme, label: `${scheme}, upper half`, matrix: upper, half: 1 },
    ]
  }
  if (!adopted) return [{ scheme, label: scheme, matrix }]
  return [
    { scheme, label: `${scheme}, at first`, matrix },
    { scheme, label: `${scheme}, last adopted`, matrix: adopted },
  ]
}

/** The bits of the fields that an address bit goes into. One that it is only XORed onto comes last. */
export function listBitUses(matrix: BitMatrix, source: number): { field: Field; bit: number }[] {
  return FIELDS.flatMap((field) =>
    matrix[field].map((sources, bit) => ({ field, bit, rank: sources.indexOf(source) })),
  )
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => a.rank - b.rank)
}

/** Where a burst lies, unless the matrix does not serve it. */
export function decodePlace({ matrix, half }: BitMap, burst: number): Place | undefined {
  const bits = countAddressBits(matrix)
  const served = burst < 2 ** bits && (half === undefined || readBit(burst, bits - 1) === half)
  return served ? placeAt(matrix, burst) : undefined
}

/** What the decoder makes of an address or a place. */
export interface Decoded {
  readonly rows: readonly { readonly label: string; readonly byte: number; readonly place: Place }[]
  /** The burst, if an address was given. */
  readonly burst?: number
  /** Why there is no row, or none for some mappings. */
  readonly problem?: string
}

export function formatAddress(byte: number): string {
  return `0x${byte.toString(16)}`
}

/** Reads a byte address or a place, and gives both under each mapping. All are for one DRAM. */
export function decodeTyped(typed: string, maps: readonly BitMap[], burstBytes: number): Decoded {
  if (typed.trim() === '') return { rows: [] }
  const digits = typed.replace(/[\s_,]/g, '')
  const { matrix } = maps[0]!
  const decodeUnderEach = (find: (map: BitMap) => number | undefined, what: string): Decoded => {
    const found = maps.flatMap((map) => {
      const burst = find(map)
      const place = burst !== undefined && decodePlace(map, burst)
      return place ? [{ ...map, byte: burst * burstBytes, place }] : []
    })
    const rows = found.map(({ label, byte, place }) => ({ label, byte, place }))
    const missing = new Set(maps.map(({ scheme }) => scheme))
    for (const { scheme } of found) missing.delete(scheme)
    if (missing.size === 0) return { rows }
    const problem = `The DRAM has this ${what}, but the mapping of ${[...missing].join(', ')} does not reach it.`
    return { rows, problem }
  }
  if (/^(0x[\da-f]+|\d+)$/i.test(digits)) {
    const byte = Number(digits)
    const capacity = burstBytes * 2 ** sum(FIELDS.map((field) => matrix[field].length))
    const past = `It lies past the DRAM's capacity. The last address is ${formatAddress(capacity - 1)}.`
    if (byte >= capacity) return { rows: [], problem: past }
    const burst = Math.floor(byte / burstBytes)
    return { ...decodeUnderEach(() => burst, 'address'), burst }
  }
  const wanted = readPlace(typed)
  if (!wanted) return { rows: [], problem: USAGE }
  const problem = explainMissingPlace(matrix, wanted)
  if (problem) return { rows: [], problem }
  return decodeUnderEach((map) => burstAt(map.matrix, wanted), 'place')
}
