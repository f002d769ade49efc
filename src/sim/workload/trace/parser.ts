import { InputError } from '../../base/errors'
import { quoted } from '../../base/lines'
import { BATCH_SIZE, RequestBatch } from './batch'
import { type FormatKey, detectTraceFormat, TRACE_FORMATS } from './formats'
import { Tokens } from './tokens'

/** The stepper refreshes through every idle stretch, so a later time would seem to hang it. */
export const LATEST_ARRIVAL = 2 ** 38
const DRAMSIM3_WRITES = ['p_mem_wr', 'boff']
const DRAMSIM3_READS = ['p_mem_rd', 'p_fetch', 'p_lock_rd', 'p_lock_wr', 'ifetch', 'r', 'rd']

export interface TraceSink {
  /** Takes a full batch, or the last one. */
  batch(batch: RequestBatch, format: FormatKey): void
  /** The address of a DRAM location given level by level; NaN if the device has no such place. */
  addressOf(indices: readonly number[]): number
}

/** Reads a trace of any known format, block by block. The first record decides the format. */
export class TraceParser {
  readonly notes = new Set<string>()
  private format: FormatKey | undefined
  private readonly tokens = new Tokens()
  private readonly batch = new RequestBatch()
  private line = 0
  private gap = 0

  constructor(
    private readonly fileName: string,
    private readonly sink: TraceSink,
  ) {}

  push(block: Uint8Array): void {
    const { tokens } = this
    tokens.reset(block)
    while (tokens.nextLine()) {
      this.line++
      if (tokens.count === 0) continue
      this.format ??= this.recognise()
      if (!this.record(this.format)) {
        const { name, line } = TRACE_FORMATS[this.format]
        this.refuse(`Expected "${line}", as in a ${name} trace, but found ${quoted(tokens.line)}.`)
      }
    }
  }

  end(): FormatKey {
    if (!this.format) throw new InputError(`${this.fileName} holds no requests.`)
    this.flush()
    return this.format
  }

  private recognise(): FormatKey {
    const shapes = Object.values(TRACE_FORMATS).map(({ line }) => `"${line}"`)
    return (
      detectTraceFormat(this.tokens.line) ??
      this.refuse(
        `${quoted(this.tokens.line)} is no line of a trace. Expected one of ${shapes.join(', ')}.`,
      )
    )
  }

  /** Adds the current line's requests, and returns whether it is well formed. */
  private record(format: FormatKey): boolean {
    const { tokens } = this
    const { count } = tokens
    switch (format) {
      case 'memory':
        return (
          count <= 2 &&
          this.add(tokens.number(0, 16), count === 1 ? 0 : this.direction(1, 'r', 'w'))
        )
      case 'loadStore':
        return count === 2 && this.add(tokens.number(1, 10), this.direction(0, 'ld', 'st'))
      case 'dramsim3':
        return (
          count === 3 &&
          this.add(tokens.number(0, 16), this.dramsim3Direction(), tokens.number(2, 10))
        )
      case 'usimm':
        return (
          count >= 3 &&
          count <= 4 &&
          this.instructions() &&
          this.add(tokens.number(2, 16), this.direction(1, 'r', 'w'))
        )
      case 'cpu':
        return count >= 2 && count <= 3 && this.instructions() && this.cpuRecord()
      case 'indices':
        return count === 2 && this.add(this.indexedAddress(), this.direction(0, 'r', 'w'))
    }
  }

  /** Reads the count that starts the line of a CPU trace. It goes with the line's first request. */
  private instructions(): boolean {
    this.gap = this.tokens.number(0, 10)
    return this.gap >= 0
  }

  private cpuRecord(): boolean {
    const { tokens } = this
    const last = tokens.count - 1
    if (tokens.hasLeadingZero(1) || tokens.hasLeadingZero(last)) {
      this.refuse('A leading 0 means octal to Ramulator 1 and decimal to Ramulator 2. Remove it.')
    }
    if (last === 1) return this.add(tokens.number(1, 10), 0)
    // With caches, Ramulator's third word is a direction instead of a write-back.
    const direction = this.direction(2, 'r', 'w')
    if (direction >= 0) return this.add(tokens.number(1, 10), direction)
    return this.add(tokens.number(1, 10), 0) && this.add(tokens.number(2, 10), 1)
  }

  private indexedAddress(): number {
    const text = this.tokens.text(1)
    if (!/^\d+(,\d+){4,5}$/.test(text)) return NaN
    const address = this.sink.addressOf(text.split(',').map(Number))
    return address >= 0
      ? address
      : this.refuse(`The DRAM has no place ${text}. Check the device, channels and ranks.`)
  }

  /** 0 for a read, 1 for a write, and -1 for neither. */
  private direction(token: number, read: string, write: string): number {
    return this.tokens.is(token, read) ? 0 : this.tokens.is(token, write) ? 1 : -1
  }

  private dramsim3Direction(): number {
    const { tokens } = this
    const usual = this.direction(1, 'read', 'write')
    if (usual >= 0) return usual
    for (const word of DRAMSIM3_WRITES) if (tokens.is(1, word)) return 1
    for (const word of DRAMSIM3_READS) if (tokens.is(1, word)) return 0
    if (!tokens.is(1, 'w') && !tokens.is(1, 'wr')) return -1
    this.notes.add('W and WR count as writes here. DRAMsim3 itself would take them for reads.')
    return 1
  }

  private add(address: number, direction: number, arrival = 0): boolean {
    if (!(address >= 0 && direction >= 0 && arrival >= 0)) return false
    if (arrival > LATEST_ARRIVAL)
      this.refuse('The cycle is past 2^38, the limit. Count it in DRAM cycles from 0.')
    const { batch } = this
    batch.addresses[batch.count] = address
    batch.writes[batch.count] = direction
    batch.arrivals[batch.count] = arrival
    batch.lines[batch.count] = this.line
    batch.gaps[batch.count] = this.gap
    this.gap = 0
    if (++batch.count === BATCH_SIZE) this.flush()
    return true
  }

  private flush(): void {
    this.sink.batch(this.batch, this.format!)
    this.batch.count = 0
  }

  private refuse(problem: string): never {
    throw new InputError(`${this.fileName}:${this.line}: ${problem}`)
  }
}
