import { InputError } from '../../base/errors'
import { MAX_NESTING } from '../limits'

/** A file that can be read in parts, on disk or in a browser. */
export interface ByteSource {
  readonly size: number
  /** Up to `length` bytes from `offset`; fewer at the end of the file. */
  read(offset: number, length: number): Promise<Uint8Array>
}

type Message = 'model' | 'function' | 'graph' | 'node' | 'attribute' | 'sparse' | 'tensor'

/** The fields of onnx.proto, by number, through which a tensor can be reached. */
const NESTED: Record<Message, Partial<Record<number, Message>>> = {
  model: { 7: 'graph', 25: 'function' },
  function: { 7: 'node' },
  graph: { 1: 'node', 5: 'tensor', 15: 'sparse' },
  node: { 5: 'attribute' },
  attribute: { 5: 'tensor', 6: 'graph', 10: 'tensor', 11: 'graph', 22: 'sparse' },
  sparse: { 1: 'tensor', 2: 'tensor' },
  tensor: {},
}
/** The values of tensors; and documentation, metadata and training, which are never used. */
const UNREAD: Partial<Record<Message, readonly number[]>> = {
  model: [6, 14, 20],
  graph: [10, 16],
  node: [6, 9],
  tensor: [4, 5, 6, 7, 9, 10, 11],
}
/** Smaller values stay: they may be shapes. */
const KEPT_BYTES = 1024
const WINDOW_BYTES = 64 * 1024
/** A graph in a graph lies three messages deeper, and a shape a few more. */
export const MAX_MESSAGE_DEPTH = 3 * MAX_NESTING + 16
const MAX_GRAPH_BYTES = 64 * 2 ** 20
export const MAX_RECORDS = 500_000

const VARINT = 0
const DELIMITED = 2
const FIXED_BYTES: Partial<Record<number, number>> = { 1: 8, 5: 4 }

export function damagedOnnx(fileName: string): InputError {
  return new InputError(
    `${fileName} is not a whole ONNX model: it is cut short or damaged. Copy or export it again.`,
  )
}

export function oversizedOnnx(fileName: string, excess: string): InputError {
  return new InputError(
    `${fileName} ${excess}. Besides its weights, a model may have 64 MiB, 500,000 records and graphs ${MAX_NESTING} deep.`,
  )
}

/** The key of the external data entry that says where a tensor's values were: field, start, length. */
export const STRIPPED = 'bankwise.stripped'
const EXTERNAL_DATA = 13

/** An ONNX file without the values of its weights, which are skipped and never read. */
export async function stripWeights(
  source: ByteSource,
  fileName: string,
  marked = false,
): Promise<Uint8Array> {
  const parts = await new Stripper(source, fileName, marked).message('model', 0, source.size, 0)
  const bytes = new Uint8Array(sumLengths(parts))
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
  private fields = 0

  constructor(
    private readonly source: ByteSource,
    private readonly fileName: string,
    private readonly marked: boolean,
  ) {}

  async message(type: Message, start: number, end: number, depth: number): Promise<Uint8Array[]> {
    if (depth > MAX_MESSAGE_DEPTH) throw oversizedOnnx(this.fileName, 'nests its graphs too deeply')
    const parts: Uint8Array[] = []
    for (let at = start; at < end;) {
      if (++this.fields > MAX_RECORDS) throw oversizedOnnx(this.fileName, 'has too many records')
      const field = await this.fieldAt(at)
      if (field.end > end) throw damagedOnnx(this.fileName)
      const large = field.end - field.body > KEPT_BYTES
      const inner = NESTED[type][field.number]
      if (large && inner) {
        const body = await this.message(inner, field.body, field.end, depth + 1)
        for (const part of delimited(field.number, body)) parts.push(part)
      } else if (!(UNREAD[type]?.includes(field.number) && (large || type !== 'tensor'))) {
        parts.push(await this.keep(at, field.end - at))
      } else if (this.marked && type === 'tensor') {
        const value = [field.number, field.body, field.end - field.body].join()
        parts.push(...delimited(EXTERNAL_DATA, [...textField(1, STRIPPED), ...textField(2, value)]))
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
    if (this.keptBytes > MAX_GRAPH_BYTES) throw oversizedOnnx(this.fileName, 'is too large')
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

function delimited(field: number, body: readonly Uint8Array[]): Uint8Array[] {
  return [varint(field * 8 + DELIMITED), varint(sumLengths(body)), ...body]
}

function textField(field: number, text: string): Uint8Array[] {
  return delimited(field, [new TextEncoder().encode(text)])
}

function varint(value: number): Uint8Array {
  const bytes: number[] = []
  let rest = value
  for (; rest >= 128; rest = Math.floor(rest / 128)) bytes.push((rest % 128) + 128)
  return Uint8Array.from([...bytes, rest])
}

function sumLengths(parts: readonly Uint8Array[]): number {
  return parts.reduce((total, part) => total + part.length, 0)
}
