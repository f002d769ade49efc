import { createHash } from 'node:crypto'
import { pipeline, Readable } from 'node:stream'
import { createGunzip, createGzip } from 'node:zlib'
import { z } from 'zod'
import { LABELS } from '../../shared/api/labels'
import { DEFINITION } from '../../shared/api/saved'
import { InputError } from '../../sim/base/errors'
import { text } from '../../sim/base/schema'
import { DEVICE } from '../../sim/dram/standards/device'

export const FORMAT = 'bankwise-project'
export const FORMAT_VERSION = 3
/** The limits of one record, such as a network with its zeros. Parsing takes memory for each value. */
const MOST_LINE_BYTES = 2 ** 28
const MOST_VALUES = 2 ** 23

function isWithinLimits(line: Uint8Array): boolean {
  if (line.length > MOST_LINE_BYTES) return false
  let values = 0
  // Commas, and the brackets that open.
  for (let at = 0; line.length > MOST_VALUES && at < line.length; at++)
    if (line[at] === 44 || (line[at]! | 32) === 123) values++
  return values <= MOST_VALUES
}

const hash = z.string().regex(/^[\da-f]{64}$/)
const object = z.looseObject({})
const metrics = z.record(z.string(), z.number().nullable())

/**
 * Data alone. A plugin appears only as its name and hash in a run's settings. Format 1 has no labels, ids, devices, views
 * or figures. Format 2 has no ids of experiments, which its views and figures call "name (id)".
 */
const RECORD = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('project'),
    format: z.literal(FORMAT),
    version: z.int(),
    ...LABELS.partial().shape,
    name: text(),
    productVersion: z.string(),
  }),
  z.object({
    type: z.literal('workload'),
    hash,
    fileName: z.string().nullable(),
    workload: z.looseObject({ kind: z.string(), name: z.string() }),
  }),
  z.object({ type: z.literal('trace'), sha256: hash, base64: z.string() }),
  z.object({ type: z.literal('mask'), mask: z.looseObject({ bits: z.string() }) }),
  z.object({ type: z.literal('accelerator'), preset: z.looseObject({ name: z.string() }) }),
  z.object({
    type: z.literal('result'),
    key: z.string(),
    modelVersion: z.int(),
    productVersion: z.string(),
    result: z.looseObject({
      metrics,
      notes: z.array(z.string()),
      layers: z.array(z.looseObject({ name: z.string(), plan: object, metrics })),
    }),
  }),
  z.object({
    type: z.literal('experiment'),
    id: z.string().optional(),
    ...LABELS.partial().shape,
    name: z.string(),
    createdAt: z.iso.datetime(),
    spec: object,
  }),
  z.object({
    type: z.literal('run'),
    id: z.string().optional(),
    workload: z.string(),
    workloadHash: hash,
    scheme: z.string(),
    comparison: z.int(),
    point: object,
    settings: z.looseObject({ accelerator: object, dram: object, scheme: object }),
    status: z.enum(['done', 'refused', 'failed', 'cancelled']),
    error: z.string().nullable(),
    cached: z.boolean(),
    resultKey: z.string().nullable(),
    ranksNeeded: z.int().positive().nullish(),
  }),
  z.object({ type: z.literal('device'), device: DEVICE }),
  z.object({ type: z.literal('saved'), name: text(), definition: DEFINITION }),
])
export type ProjectRecord = z.infer<typeof RECORD>

/** The error of a pipeline also reaches whoever reads from it. */
const passOn = (): void => undefined

/** Gzipped JSON, a record to a line. The last line has the SHA-256 of all before it. */
export function encode(records: AsyncIterable<object>): AsyncIterable<Uint8Array> {
  async function* lines(): AsyncGenerator<Buffer | string> {
    const digest = createHash('sha256')
    for await (const record of records) {
      const line = Buffer.from(`${JSON.stringify(record)}\n`)
      if (!isWithinLimits(line))
        throw new InputError(
          "A network or a result is past the limit for a project's file: 256 MiB, or 8 million values.",
        )
      digest.update(line)
      yield line
    }
    yield `${JSON.stringify({ type: 'end', sha256: digest.digest('hex') })}\n`
  }
  return pipeline(Readable.from(lines()), createGzip(), passOn)
}

async function* linesOf(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let pieces = [] as Buffer[]
  let size = 0
  for await (let chunk of chunks) {
    for (let end = chunk.indexOf(10); end >= 0; end = chunk.indexOf(10)) {
      yield Buffer.concat([...pieces, chunk.subarray(0, end + 1)])
      ;[pieces, size, chunk] = [[], 0, chunk.subarray(end + 1)]
    }
    pieces.push(chunk)
    if ((size += chunk.length) > MOST_LINE_BYTES) throw new SyntaxError('A line is too long.')
  }
  if (size > 0) yield Buffer.concat(pieces)
}

/** The records of a file. It is known to be whole only once they have all been read. */
export async function* decode(
  file: AsyncIterable<Uint8Array>,
  fileName: string,
): AsyncGenerator<ProjectRecord> {
  const digest = createHash('sha256')
  let begun = false
  let ended = false
  const refusal = (): InputError =>
    new InputError(
      `${fileName} is ${begun ? 'cut short or damaged' : "not a Bankwise project's file, or is damaged"}. Nothing was imported.`,
    )
  try {
    for await (const line of linesOf(pipeline(file, createGunzip(), passOn))) {
      if (!isWithinLimits(line)) throw refusal()
      const value = JSON.parse(line.toString()) as Partial<Record<string, unknown>> | null
      if (ended || (value?.format === FORMAT) === begun) throw refusal()
      if (!begun && Number(value!.version) > FORMAT_VERSION)
        throw new InputError(
          `A later Bankwise wrote ${fileName} (format ${Number(value!.version)}; this one knows ${FORMAT_VERSION}). Upgrade Bankwise.`,
        )
      begun = true
      ended = value?.type === 'end'
      if (ended && value!.sha256 !== digest.digest('hex')) throw refusal()
      if (ended) continue
      digest.update(line)
      // The record itself is passed on, as the schema would reorder its fields.
      if (!RECORD.safeParse(value).success) throw refusal()
      yield value as ProjectRecord
    }
  } catch (error) {
    const isUnzipping = (error as NodeJS.ErrnoException).code?.startsWith('Z_')
    throw isUnzipping || error instanceof SyntaxError ? refusal() : error
  }
  if (!ended) throw refusal()
}
