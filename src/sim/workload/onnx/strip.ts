import { InputError } from '../../base/errors'

/** A file that can be read in parts, on disk or in a browser. */
export interface ByteSource {
  readonly size: number
  /** Up to `length` bytes from `offset`; fewer at the end of the file. */
  read(offset: number, length: number): Promise<Uint8Array>
}

type Message = 'model' | 'graph' | 'node' | 'attribute' | 'tensor'

/** The fields of onnx.proto, by number, through which a tensor can be reached. */
const NESTED: Record<Message, Partial<Record<number, Message>>> = {
  model: { 7: 'graph' },
  graph: { 1: 'node', 5: 'tensor' },
  node: { 5: 'attribute' },
  attribute: { 5: 'tensor', 6: 'graph' },
  tensor: {},
}
const TENSOR_DATA_FIELDS = new Set([4, 5, 6, 7, 9, 10, 11])
/** Smaller values stay: they may be shapes. */
const KEPT_BYTES = 1024
const WINDOW_BYTES = 64 * 1024
const MAX_DEPTH = 64
export const MAX_GRAPH_BYTES = 64 * 2 ** 20

const VARINT = 0
const DELIMITED = 2
const FIXED_BYTES: Partial<Record<number, number>> = { 1: 8, 5: 4 }

export function damagedOnnx(fileName: string): InputError {
  return new InputError(
    `${fileName} is not a whole ONNX model: it is cut short or damaged. Copy or export it again.`,
  )
}

/** An ONNX file without the values of its weights, which are skipped and never read. */
export async function stripWeights(source: ByteSource, fileName: string): Promise<Uint8Array> {
  const parts = await new Stripper(source, fileName).message('model', 0, source.size, 0)
  const bytes = new Uint8Array(lengthOf(parts))
  let offset = 0
  for (const part of parts) {
    bytes.set(part, offset)
    offset += part.length
  }
  return bytes
}

class Stripper {
  private window: Uint8Array = new Uint8Array()
  private windowStart = 0
  private keptBytes = 0

  constructor(
    private readonly source: ByteSource,
    private readonly fileName: string,
  ) {}

  async message(type: Message, start: number, end: number, depth: number): Promise<Uint8Array[]> {
    if (depth > MAX_DEPTH) throw damagedOnnx(this.fileName)
    const parts: Uint8Array[] = []
    for (let at = start; at < end;) {
      const field = await this.fieldAt(at)
      if (field.end > end) throw damagedOnnx(this.fileName)
      const large = field.end - field.body > KEPT_BYTES
      const inner = NESTED[type][field.number]
      if (large && inner) {
        const body = await this.message(inner, field.body, field.end, depth + 1)
        parts.push(varint(field.number * 8 + DELIMITED), varint(lengthOf(body)))
        for (const part of body) parts.push(part)
      } else if (!(large && type === 'tensor' && TENSOR_DATA_FIELDS.has(field.number))) {
        parts.push(await this.keep(at, field.end - at))
      }
      at = field.end
    }
    return parts
  }

  private async fieldAt(at: number): Promise<{ number: number; body: number; end: number }> {
    const head = await this.read(at, 20)
    const [tag, tagBytes] = this.varintAt(head, 0)
    const number = Math.floor(tag / 8)
    const body = at + tagBytes
    const wireType = tag % 8
    if (number === 0) throw damagedOnnx(this.fileName)
    if (wireType === VARINT || wireType === DELIMITED) {
      const [value, valueBytes] = this.varintAt(head, tagBytes)
      const start = body + valueBytes
      return { number, body: start, end: wireType === DELIMITED ? start + value : start }
    }
    const fixed = FIXED_BYTES[wireType]
    if (!fixed) throw damagedOnnx(this.fileName)
    return { number, body, end: body + fixed }
  }

  private varintAt(bytes: Uint8Array, start: number): [value: number, length: number] {
    let value = 0
    for (let length = 0; start + length < bytes.length; length++) {
      const byte = bytes[start + length]!
      value += (byte & 0x7f) * 128 ** length
      if (byte < 0x80) return [value, length + 1]
    }
    throw damagedOnnx(this.fileName)
  }

  private async keep(offset: number, length: number): Promise<Uint8Array> {
    this.keptBytes += length
    if (this.keptBytes > MAX_GRAPH_BYTES) {
      throw new InputError(`${this.fileName} has more than 64 MiB besides its weights, the limit.`)
    }
    return (await this.read(offset, length)).slice()
  }

  private async read(offset: number, length: number): Promise<Uint8Array> {
    const end = Math.min(offset + length, this.source.size)
    if (offset < this.windowStart || end > this.windowStart + this.window.length) {
      this.window = await this.source.read(offset, Math.max(length, WINDOW_BYTES))
      this.windowStart = offset
    }
    return this.window.subarray(offset - this.windowStart, end - this.windowStart)
  }
}

function varint(value: number): Uint8Array {
  const bytes: number[] = []
  let rest = value
  for (; rest >= 128; rest = Math.floor(rest / 128)) bytes.push((rest % 128) + 128)
  return Uint8Array.from([...bytes, rest])
}

function lengthOf(parts: readonly Uint8Array[]): number {
  return parts.reduce((total, part) => total + part.length, 0)
}
