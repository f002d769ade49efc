export const FIELDS = ['channel', 'rank', 'bankgroup', 'bank', 'row', 'column'] as const
export type Field = (typeof FIELDS)[number]

/** As Ramulator and DRAMsim3 write them. */
export const FIELD_ABBREVIATIONS: Partial<Record<string, Field>> = {
  ch: 'channel',
  ra: 'rank',
  bg: 'bankgroup',
  ba: 'bank',
  ro: 'row',
  co: 'column',
}

/** The bits of each field. A column is one burst, and a bank counts within its group. */
export type FieldWidths = Readonly<Record<Field, number>>

/**
 * A fixed mapping, as a matrix over GF(2). For each bit of each field, lowest first, it lists the
 * bits of the burst's address that are XORed to give it. A bit without any stays 0, which halves the usable capacity.
 */
export type BitMatrix = Readonly<Record<Field, readonly (readonly number[])[]>>

export function perField<T>(value: (field: Field) => T): Record<Field, T> {
  return {
    channel: value('channel'),
    rank: value('rank'),
    bankgroup: value('bankgroup'),
    bank: value('bank'),
    row: value('row'),
    column: value('column'),
  }
}

function assignedBits(matrix: BitMatrix): BitMatrix[Field] {
  return FIELDS.flatMap((field) => matrix[field]).filter((sources) => sources.length > 0)
}

/** The bits of a burst's address under a mapping. */
export function countAddressBits(matrix: BitMatrix): number {
  return assignedBits(matrix).length
}

export type Place = Readonly<Record<Field, number>>

export function readBit(value: number, bit: number): number {
  return Math.floor(value / 2 ** bit) % 2
}

/** For single bursts. `AddressDecoder` is the fast way. */
export function placeAt(matrix: BitMatrix, burst: number): Place {
  const parity = (sources: readonly number[]): number =>
    sources.reduce((odd, source) => odd ^ readBit(burst, source), 0)
  return perField((field) =>
    matrix[field].reduce((value, sources, bit) => value + parity(sources) * 2 ** bit, 0),
  )
}

/**
 * Gaussian elimination. Each equation has the address bits above its lowest bit, which is their XOR.
 * Gives nothing if the rows depend on each other.
 */
function eliminated(matrix: BitMatrix, place: Place): bigint[] | undefined {
  const bits = countAddressBits(matrix)
  const basis: bigint[] = []
  for (const field of FIELDS) {
    for (const [bit, sources] of matrix[field].entries()) {
      if (sources.length === 0) continue
      if (sources.some((source) => source >= bits)) return undefined
      let row = sources.reduce(
        (mask, source) => mask ^ (2n << BigInt(source)),
        BigInt(readBit(place[field], bit)),
      )
      for (const known of basis) if ((row ^ known) < row) row ^= known
      if (row <= 1n) return undefined
      basis.push(row)
    }
  }
  return basis
}

/** Whether no two addresses go to one place. */
export function isOneToOne(matrix: BitMatrix): boolean {
  return (
    eliminated(
      matrix,
      perField(() => 0),
    ) !== undefined
  )
}

/** The inverse: the burst that lies at a place, if the mapping reaches it. */
export function burstAt(matrix: BitMatrix, place: Place): number | undefined {
  // In rising order, each equation settles one more address bit.
  const solved: bigint[] = []
  let burst = 0
  for (let row of eliminated(matrix, place)?.sort((a, b) => (a < b ? -1 : 1)) ?? []) {
    for (const [bit, known] of solved.entries()) if (row & (2n << BigInt(bit))) row ^= known
    burst += Number(row & 1n) * 2 ** solved.length
    solved.push(row)
  }
  const found = placeAt(matrix, burst)
  return FIELDS.every((field) => found[field] === place[field]) ? burst : undefined
}
