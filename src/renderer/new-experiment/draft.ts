import { type Document, isScalar, parseDocument, visit } from 'yaml'
import { z } from 'zod'
import { isRecord, named } from '../../sim/base/schema'
import { parseYaml } from '../../sim/base/yaml'

export type Fields = Readonly<Record<string, unknown>>

const loose = z.record(z.string(), z.unknown())
const word = z.union([z.string(), z.number().transform(String)])
const many = <T>(item: z.ZodType<T>): z.ZodType<T[]> =>
  z.preprocess((value) => [value ?? []].flat(), z.array(item))
const orNone = (schema: z.ZodType<Fields>): z.ZodType<Fields> =>
  z.preprocess((value) => value ?? {}, schema)

/** Only the shape that the form needs. Its values may be half typed. */
const DRAFT = z.looseObject({
  name: word.nullish(),
  workloads: many(word),
  schemes: many(named('name', z.looseObject({ name: word }))),
  accelerator: orNone(named('preset', loose)),
  dram: orNone(named('device', loose)),
  cpu: orNone(loose),
  density: orNone(loose),
  sweep: orNone(loose),
})
export type Draft = z.infer<typeof DRAFT>
export type Change = (make: (draft: Draft) => Partial<Draft>) => void

export const NEW_EXPERIMENT = 'workloads: []\nschemes: [romanet, smartshuttle]\n'

/** `null` while the text is no YAML, or has no form. */
export function draftIn(text: string): Draft | null {
  try {
    return DRAFT.parse(parseYaml(text, 'draft').value)
  } catch {
    return null
  }
}

/** As people write it: a scheme that is only a name is that name. */
function createYamlNode(document: Document, key: string, value: unknown): unknown {
  const short =
    key === 'schemes'
      ? (value as Fields[]).map((scheme) =>
          Object.keys(scheme).length === 1 ? scheme.name : scheme,
        )
      : value
  const node = document.createNode(short, { aliasDuplicateObjects: false })
  visit(node, {
    Seq: (_, list) =>
      void (list.flow = list.items.every(
        (item) => isScalar(item) && String(item.value).length < 30,
      )),
  })
  return node
}

/** The text with some top-level fields replaced. The others stay as they were typed, with their comments. */
export function textWith(text: string, changes: Fields): string {
  const document = parseDocument(text, { merge: true })
  for (const [key, value] of Object.entries(changes)) {
    if (value === undefined || (isRecord(value) && Object.keys(value).length === 0))
      document.delete(key)
    else document.set(key, createYamlNode(document, key, value))
  }
  try {
    return document.toString({ flowCollectionPadding: false, lineWidth: 0 })
  } catch {
    // An alias has lost its anchor, so everything is written out.
    return textWith(NEW_EXPERIMENT, { ...draftIn(text), ...changes })
  }
}

export function valueAt(fields: unknown, path: string): unknown {
  return path.split('.').reduce((inner, key) => (isRecord(inner) ? inner[key] : undefined), fields)
}

/** With `undefined`, the field goes, and so does whatever that leaves empty. */
export function withValue(
  fields: unknown,
  [key, ...rest]: readonly string[],
  value: unknown,
): Fields {
  const record = isRecord(fields) ? fields : {}
  const inner = rest.length > 0 ? withValue(record[key!], rest, value) : value
  const { [key!]: before, ...others } = record
  return inner === undefined || (isRecord(inner) && Object.keys(inner).length === 0)
    ? others
    : { ...record, [key!]: inner }
}

export function entryNamed<T extends { name: string }>(
  entries: readonly T[],
  name: unknown,
): T | undefined {
  return entries.find(
    (entry) => typeof name === 'string' && entry.name.toLowerCase() === name.toLowerCase(),
  )
}
