// A project file's records. They are data alone: a plugin appears only as its name and hash in a run's settings.
// Format 1 has no labels, ids, devices, views or figures. Format 2 has no ids of experiments.
// Format 3 has no experiment's YAML, versions of accelerators and devices, or numbers of schemes.

import { z } from 'zod'
import { LABELS } from '../../shared/records/labels'
import { atField } from '../../sim/base/errors'
import { isRecord, text } from '../../sim/base/schema'
import { HARDWARE_KINDS } from '../../sim/experiment/hardware-names'
import { assertShape, findVersionInFile, restore, type StoredType } from '../stored/restore'
import { PROVENANCE } from '../stored/result'
import { SHA256 } from '../stored/shapes'
import { FORMAT } from './format'

/** A field with a value of a stored type, which `restoreField` upgrades and checks. */
const STORED = z.unknown().optional()

const HEADER = z.object({
  type: z.literal('project'),
  format: z.literal(FORMAT),
  version: z.int(),
  ...LABELS.partial().shape,
  name: text(),
  productVersion: z.string(),
})
export type Header = z.infer<typeof HEADER>

export const TRACE_CHUNK = z.object({
  type: z.literal('trace'),
  sha256: SHA256,
  base64: z.string(),
})

/** Whether a version was in its author's library. Up to format 3, all were. */
const IN_LIBRARY = z.boolean().optional()

const PIN = z.object({ kind: z.enum(HARDWARE_KINDS), name: z.string(), reference: z.string() })

const RECORD = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('workload'),
    hash: PROVENANCE.shape.workloadHash,
    fileName: z.string().nullable(),
    workload: STORED,
  }),
  TRACE_CHUNK,
  z.object({ type: z.literal('mask'), mask: STORED }),
  z.object({ type: z.literal('accelerator'), preset: STORED, inLibrary: IN_LIBRARY }),
  z.object({ type: z.literal('device'), device: STORED, inLibrary: IN_LIBRARY }),
  z.object({
    type: z.literal('result'),
    key: PROVENANCE.shape.resultKey.unwrap(),
    modelVersion: PROVENANCE.shape.modelVersion.unwrap(),
    productVersion: PROVENANCE.shape.productVersion.unwrap(),
    result: STORED,
  }),
  z.object({
    type: z.literal('experiment'),
    id: z.string().optional(),
    ...LABELS.partial().shape,
    name: z.string(),
    createdAt: z.iso.datetime(),
    spec: STORED,
    source: z.string().optional(),
    hardware: z.array(PIN).optional(),
  }),
  z.object({
    type: z.literal('run'),
    id: z.string().optional(),
    workload: z.string(),
    workloadHash: PROVENANCE.shape.workloadHash,
    scheme: z.string(),
    schemeNumber: z.int().positive().nullish(),
    comparison: z.int(),
    point: STORED,
    settings: STORED,
    status: z.enum(['done', 'refused', 'failed', 'cancelled']),
    error: z.string().nullable(),
    cached: z.boolean(),
    resultKey: PROVENANCE.shape.resultKey,
    ranksNeeded: z.int().positive().nullish(),
  }),
  z.object({ type: z.literal('saved'), name: text(), definition: STORED }),
])

/** Any record after the header or, as in `ProjectRecord<'run'>`, one of a type. */
export type ProjectRecord<Type = string> = Extract<z.infer<typeof RECORD>, { type: Type }>

export function readHeader(value: unknown): Header {
  assertShape(HEADER, value)
  return value
}

export function readRecord(value: unknown): ProjectRecord {
  assertShape(RECORD, value)
  return value
}

/** Restores a record's field from the version that its type has in a file of this format. */
export function restoreField<Field extends string, T, Context>(
  record: { readonly [Key in NoInfer<Field>]?: unknown },
  field: Field,
  type: StoredType<T, Context>,
  fileFormat: number,
  context: Context,
): T {
  const version = findVersionInFile(type, fileFormat)
  return atField([field], () => restore(type, record[field], version, context))
}

const LONGEST_NAME = 60

/** What a message calls a record, whatever its shape: `run "3"`, `workload "alexnet"` or just `mask`. */
export function describeRecord(value: unknown): string {
  if (!isRecord(value) || typeof value.type !== 'string') return 'record'
  const content = [value.workload, value.preset, value.device].find(isRecord)
  const name = [value.name, content?.name, value.id].find((each) => typeof each === 'string')
  const type = /^[a-z]{1,20}$/.test(value.type) ? value.type : 'record'
  return name === undefined ? type : `${type} ${JSON.stringify(name.slice(0, LONGEST_NAME))}`
}
