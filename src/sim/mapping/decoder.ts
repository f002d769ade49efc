import { countAddressBits, type BitMatrix, isOneToOne } from './matrix'

export const CHUNK_BITS = 11
const CHUNK = 2 ** CHUNK_BITS

/**
 * Applies a bit matrix. The map is linear, so an address is cut into chunks whose images are looked
 * up and XORed. The results stay in fields, so that a request costs no object.
 */
export class AddressDecoder {
  /** Numbered through channels, ranks, pseudo-channels and groups. */
  bank = 0
  row = 0
  column = 0
  /** The number of addresses, in bursts. */
  readonly capacity: number
  /** The image of each value of each chunk, lowest chunk first. */
  readonly images: Readonly<Record<'banks' | 'rows' | 'columns', Int32Array>>

  constructor(matrix: BitMatrix, pseudoChannels = 1) {
    if (!isOneToOne(matrix)) throw new Error('The mapping sends two addresses to one place.')
    const pseudoBits = Math.log2(pseudoChannels)
    const { bank, bankgroup, rank, channel, row, column } = matrix
    const bankBits = [
      ...bank,
      ...bankgroup.slice(pseudoBits),
      ...bankgroup.slice(0, pseudoBits),
      ...rank,
      ...channel,
    ]
    const addressBits = countAddressBits(matrix)
    this.capacity = 2 ** addressBits
    const chunks = Math.ceil(addressBits / CHUNK_BITS)
    this.images = {
      banks: buildLookupTables(bankBits, chunks),
      rows: buildLookupTables(row, chunks),
      columns: buildLookupTables(column, chunks),
    }
  }

  decode(burst: number): void {
    if (!(burst >= 0 && burst < this.capacity))
      throw new Error(`Burst ${burst} is outside the DRAM.`)
    const { banks, rows, columns } = this.images
    this.bank = this.row = this.column = 0
    for (let rest = burst, table = 0; rest > 0; table += CHUNK) {
      const above = Math.floor(rest / CHUNK)
      const entry = table + rest - above * CHUNK
      this.bank ^= banks[entry]!
      this.row ^= rows[entry]!
      this.column ^= columns[entry]!
      rest = above
    }
  }
}

function buildLookupTables(bits: readonly (readonly number[])[], chunks: number): Int32Array {
  const images = new Int32Array(chunks * CHUNK)
  bits.forEach((sources, bit) => {
    for (const source of sources) {
      const table = Math.floor(source / CHUNK_BITS) * CHUNK
      for (let value = 0; value < CHUNK; value++) {
        images[table + value]! ^= ((value >> (source % CHUNK_BITS)) & 1) << bit
      }
    }
  })
  return images
}
