import { NEWLINE, RETURN } from '../../base/lines'

const MAX_TOKENS = 5
const TAB = 9
const SPACE = 32
const HASH = 35
const ZERO = 48
const LOWER_X = 120
const LOWER_CASE = 32
/** The value of each byte as a digit; more than any radix if it is none. */
const DIGITS = Uint8Array.from({ length: 256 }, (_, byte) => {
  const digit = parseInt(String.fromCharCode(byte), 16)
  return Number.isNaN(digit) ? 255 : digit
})

/** An address this large lies past any DRAM. Doubles cannot hold all 64 bits of one. */
export const HUGE_ADDRESS = 2 ** 52

/** Splits a block of lines into words, in place: no line and no word becomes a string. */
export class Tokens {
  /** The words of the current line, up to one more than any format has. */
  count = 0
  private bytes: Uint8Array = new Uint8Array()
  private lineStart = 0
  private next = 0
  private readonly starts = new Int32Array(MAX_TOKENS + 1)
  private readonly ends = new Int32Array(MAX_TOKENS + 1)

  /** The block must end with a line end. */
  reset(block: Uint8Array): void {
    this.bytes = block
    this.next = 0
  }

  nextLine(): boolean {
    const { bytes, starts, ends } = this
    let at = (this.lineStart = this.next)
    if (at >= bytes.length) return false
    let count = 0
    let byte = bytes[at]!
    while (byte !== NEWLINE && byte !== RETURN) {
      if (byte === SPACE || byte === TAB) byte = bytes[++at]!
      else if (byte === HASH) while (byte !== NEWLINE && byte !== RETURN) byte = bytes[++at]!
      else {
        starts[count] = at
        do byte = bytes[++at]!
        while (byte > SPACE)
        ends[count] = at
        if (count < MAX_TOKENS) count++
      }
    }
    this.count = count
    this.next = byte === RETURN && bytes[at + 1] === NEWLINE ? at + 2 : at + 1
    return true
  }

  get line(): string {
    return new TextDecoder().decode(this.bytes.subarray(this.lineStart, this.next))
  }

  text(token: number): string {
    return new TextDecoder().decode(this.bytes.subarray(this.starts[token], this.ends[token]))
  }

  /** Whether a word equals a lower-case one, in any case. */
  is(token: number, word: string): boolean {
    const start = this.starts[token]!
    if (this.ends[token]! - start !== word.length) return false
    for (let i = 0; i < word.length; i++) {
      if ((this.bytes[start + i]! | LOWER_CASE) !== (word.charCodeAt(i) | LOWER_CASE)) return false
    }
    return true
  }

  /**
   * A whole number of up to 64 bits, in `radix` or after 0x; NaN if it is none. One from
   * HUGE_ADDRESS on keeps its low 52 bits, which is all that wrapping needs.
   */
  number(token: number, radix: 10 | 16): number {
    const { bytes } = this
    const end = this.ends[token]!
    let at = this.starts[token]!
    const prefixed = bytes[at] === ZERO && (bytes[at + 1]! | LOWER_CASE) === LOWER_X && at + 2 < end
    const base = prefixed ? 16 : radix
    let value = 0
    for (at += prefixed ? 2 : 0; at < end; at++) {
      const digit = DIGITS[bytes[at]!]!
      if (digit >= base) return NaN
      value = value * base + digit
    }
    if (value < HUGE_ADDRESS) return value
    const exact = BigInt(base === 16 && !prefixed ? `0x${this.text(token)}` : this.text(token))
    return exact >> 64n ? NaN : HUGE_ADDRESS + Number(BigInt.asUintN(52, exact))
  }

  hasLeadingZero(token: number): boolean {
    const start = this.starts[token]!
    return this.bytes[start] === ZERO && DIGITS[this.bytes[start + 1]!]! < 10
  }
}
