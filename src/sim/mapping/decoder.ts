import { type BitMatrix, type Field, isInvertible } from './mapping'

const CHUNK_BITS = 11
const CHUNK = 2 ** CHUNK_BITS

/** Banks are numbered through all channels, ranks and groups. Lowest field first. */
const BANK_FIELDS: readonly Field[] = ['bank', 'bankgroup', 'rank', 'channel']

/**
 * Applies a bit matrix. The map is linear, so an address is cut into chunks whose images are looked
 * up and XORed. The results stay in fields, so that a request costs no object.
 */
export class AddressDecoder {
  bank = 0
  row = 0
  column = 0
  /** The number of addresses, in bursts. */
  readonly capacity: number
  private readonly banks: Int32Array
  private readonly rows: Int32Array
  private readonly columns: Int32Array

  constructor(matrix: BitMatrix) {
    if (!isInvertible(matrix)) throw new Error('The mapping sends two addresses to one place.')
    const bankBits = BANK_FIELDS.flatMap((field) => matrix[field])
    const addressBits = bankBits.length + matrix.row.length + matrix.column.length
    this.capacity = 2 ** addressBits
    const chunks = Math.ceil(addressBits / CHUNK_BITS)
    this.banks = imagesOf(bankBits, chunks)
    this.rows = imagesOf(matrix.row, chunks)
    this.columns = imagesOf(matrix.column, chunks)
  }

  decode(burst: number): void {
    if (!(burst >= 0 && burst < this.capacity))
      throw new Error(`Burst ${burst} is outside the DRAM.`)
    this.bank = this.row = this.column = 0
    for (let rest = burst, table = 0; rest > 0; table += CHUNK) {
      const above = Math.floor(rest / CHUNK)
      const entry = table + rest - above * CHUNK
      this.bank ^= this.banks[entry]!
      this.row ^= this.rows[entry]!
      this.column ^= this.columns[entry]!
      rest = above
    }
  }
}

function imagesOf(bits: readonly (readonly number[])[], chunks: number): Int32Array {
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
