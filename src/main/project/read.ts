import { createHash, type Hash } from 'node:crypto'
import { appendFileSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import type { Project } from '../../shared/records/records'
import { InputError } from '../../sim/base/errors'
import { grouped } from '../../sim/base/math'
import type { Store } from '../store/store'
import { decode, type Line } from './format'
import { Importer } from './importer'
import { describeRecord, readHeader, readRecord, TRACE_CHUNK } from './records'

/** All but the traces is held in memory until the file is known to be whole. */
const MOST_CHARACTERS = 2e9
/** What a short line counts for, as holding one takes more memory than its text. */
const LEAST_LINE_CHARACTERS = 200

export interface Imported {
  readonly project: Project
  readonly experiments: number
  readonly runs: number
  readonly warnings: readonly string[]
}

/** A line that waits in memory. It is kept as text, which is smaller than its value. */
type HeldLine = Pick<Line, 'number' | 'text'>

/** Reads a file to its end. Its traces go into the folder `staging`, each under its hash, and its other lines are returned. */
async function stageFile(
  file: AsyncIterable<Uint8Array>,
  fileName: string,
  staging: string,
): Promise<{ lines: HeldLine[]; traces: Map<string, Hash> }> {
  const lines: HeldLine[] = []
  const traces = new Map<string, Hash>()
  let characters = 0
  for await (const { number, text, value } of decode(file, fileName)) {
    // A faulty chunk stays among the lines, and is refused with them.
    const chunk = number > 1 && value.type === 'trace' && TRACE_CHUNK.safeParse(value).data
    if (chunk) {
      const bytes = Buffer.from(chunk.base64, 'base64')
      traces.set(chunk.sha256, (traces.get(chunk.sha256) ?? createHash('sha256')).update(bytes))
      appendFileSync(join(staging, chunk.sha256), bytes)
      continue
    }
    characters += Math.max(text.length, LEAST_LINE_CHARACTERS)
    if (characters > MOST_CHARACTERS) {
      throw new InputError(
        `Besides its traces, ${fileName} holds more than ${grouped(MOST_CHARACTERS)} bytes, which is the limit.`,
      )
    }
    lines.push({ number, text })
  }
  return { lines, traces }
}

/** Calls `read` with a line's value. An input error that it raises is given the line and the record. */
function readLine<T>(fileName: string, { number, text }: HeldLine, read: (value: unknown) => T): T {
  const value: unknown = JSON.parse(text)
  try {
    return read(value)
  } catch (error) {
    const isStackOverflow = error instanceof RangeError && error.message.includes('call stack')
    if (!isStackOverflow && !(error instanceof InputError)) throw error
    const problem = isStackOverflow
      ? 'It is nested too deeply.'
      : error.message.replace(/(?<![.?])$/, '.')
    throw new InputError(
      `${fileName} has a faulty ${describeRecord(value)} on line ${number}: ${problem} Nothing was imported.`,
    )
  }
}

/** Imports a project's file whole, or refuses it and changes nothing. */
export async function importProject(
  store: Store,
  file: AsyncIterable<Uint8Array>,
  fileName: string,
): Promise<Imported> {
  const staging = mkdtempSync(join(store.home, 'import-'))
  try {
    const { lines, traces } = await stageFile(file, fileName, staging)
    return store.atomically(() => {
      const header = readLine(fileName, lines[0]!, readHeader)
      const importer = new Importer(store, new Set(traces.keys()), header)
      for (const line of lines.slice(1))
        readLine(fileName, line, (value) => importer.add(readRecord(value)))
      if ([...traces].some(([sha256, digest]) => digest.digest('hex') !== sha256))
        throw new InputError(`${fileName} has a damaged trace. Nothing was imported.`)
      if (traces.size > 0) mkdirSync(join(store.home, 'traces'), { recursive: true })
      for (const sha256 of traces.keys())
        renameSync(join(staging, sha256), join(store.home, 'traces', sha256))
      return { project: importer.project, ...importer.counts, warnings: [...importer.warnings] }
    })
  } finally {
    rmSync(staging, { recursive: true, force: true })
  }
}
