export interface TraceFormat {
  readonly name: string
  /** The shape of a line, for messages. */
  readonly line: string
  /** Tried on the first record, in this table's order. */
  readonly pattern: RegExp
  /** CPU traces hold virtual addresses, and instruction counts. */
  readonly virtual: boolean
}

export const TRACE_FORMATS = {
  loadStore: {
    name: 'Ramulator 2 load-store',
    line: 'LD|ST ADDRESS',
    pattern: /^(LD|ST)\s/i,
    virtual: false,
  },
  indices: {
    name: 'Ramulator 2 read-write',
    line: 'R|W channel,rank,...,row,column',
    pattern: /^[RW]\s+\d+,/i,
    virtual: false,
  },
  usimm: {
    name: 'USIMM',
    line: 'INSTRUCTIONS R|W ADDRESS [PC]',
    pattern: /^\d+\s+([RW]\s+(0x|\d*[a-f])|R\s+\w+\s+\w)/i,
    virtual: true,
  },
  dramsim3: {
    name: 'DRAMsim3',
    line: 'ADDRESS READ|WRITE CYCLE',
    pattern: /^-?\w+\s+[a-z_]+\s+-?\d+$/i,
    virtual: false,
  },
  memory: {
    name: 'Ramulator memory',
    line: 'ADDRESS [R|W]',
    pattern: /^-?(0x)?[\da-f]+(\s+[RW])?$/i,
    virtual: false,
  },
  cpu: {
    name: 'Ramulator CPU',
    line: 'INSTRUCTIONS READ-ADDRESS [WRITE-ADDRESS]',
    pattern: /^\d+\s+-?\d\w*(\s+\w+)?$/,
    virtual: true,
  },
} as const satisfies Record<string, TraceFormat>

export type FormatKey = keyof typeof TRACE_FORMATS

export function detectTraceFormat(line: string): FormatKey | undefined {
  const record = line.replace(/#.*/, '').trim()
  return (Object.keys(TRACE_FORMATS) as FormatKey[]).find((key) =>
    TRACE_FORMATS[key].pattern.test(record),
  )
}

/** The trace formats that a run's requests can be written in. */
export const REQUEST_WRITERS = {
  ramulator1: (address: number, write: boolean) =>
    `0x${address.toString(16)} ${write ? 'W' : 'R'}\n`,
  ramulator2: (address: number, write: boolean) =>
    `${write ? 'ST' : 'LD'} 0x${address.toString(16)}\n`,
  dramsim3: (address: number, write: boolean, arrival: number) =>
    `0x${address.toString(16)} ${write ? 'WRITE' : 'READ'} ${arrival}\n`,
}
