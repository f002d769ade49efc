import { isScalar, LineCounter, parseDocument, visit } from 'yaml'
import { z } from 'zod'
import { isRecord, named } from '../../sim/base/schema'
import { parseYaml } from '../../sim/base/yaml'
import { carryChange, rewriteYaml } from '../../sim/base/yaml-edit'
import { isSame } from '../../sim/base/same'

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

/** What a user did in the form. */
export interface Action {
  /** To follow "Undid: ", such as `ticked the scheme dasc`. */
  readonly what: string
  /** Whether it is a keystroke. Those in one field make one change. */
  readonly isTyping?: boolean
}

/** Replaces some top-level fields of the draft, given the draft as it is at that moment. */
export type Change = (action: Action, make: (draft: Draft) => Partial<Draft>) => void

export function typedIn(label: string): Action {
  return { what: `changed ${label}`, isTyping: true }
}

export const NEW_EXPERIMENT = 'workloads: []\nschemes: [romanet, smartshuttle]\n'

function readWritten(text: string): unknown {
  const isBlank = text.split('\n').every((line) => /^\s*(#|$)/.test(line))
  return isBlank ? {} : parseYaml(text, 'draft').value
}

/** `null` while the text is no YAML, or has no form. */
export function draftIn(text: string): Draft | null {
  try {
    return DRAFT.parse(readWritten(text))
  } catch {
    return null
  }
}

/** The name alone, for fields that have nothing but a name under this key. */
function shorten(fields: unknown, key: string): unknown {
  const isName = isRecord(fields) && typeof fields[key] === 'string'
  return isName && isSame(fields, { [key]: fields[key] }) ? fields[key] : fields
}

/** A changed top-level field as it goes into the text, where a shorthand stays one if it can. */
function writeField(key: string, written: unknown, before: unknown, after: unknown): unknown {
  if (isSame(before, after)) return written
  if (isSame(after, {})) return undefined
  if (key === 'schemes') {
    const former: unknown[] = [written ?? []].flat()
    const schemes = carryChange(former, before, after) as unknown[]
    return schemes.map((scheme) => (former.includes(scheme) ? scheme : shorten(scheme, 'name')))
  }
  if (typeof written === 'string') return shorten(after, key === 'dram' ? 'device' : 'preset')
  return carryChange(written, before, after)
}

/** The text with some top-level fields changed. Only what differs is rewritten, and every comment stays. */
export function textWith(text: string, changes: Fields): string {
  const written = readWritten(text) as Fields
  const before: Fields = DRAFT.parse(written)
  const changed = Object.entries(changes).map(([key, after]): [string, unknown] => [
    key,
    writeField(key, written[key], before[key], after),
  ])
  return rewriteYaml(text, { ...written, ...Object.fromEntries(changed) })
}

/** Finds a number such as 1,024 in a list in brackets, which YAML would quietly read as 1 and 24. */
export function findSplitNumber(text: string): { fault: string; line: number } | undefined {
  if (!/\d,0\d\d/.test(text) || !draftIn(text)) return undefined
  const lineCounter = new LineCounter()
  let found: ReturnType<typeof findSplitNumber>
  visit(parseDocument(text, { lineCounter }), {
    Seq(_, { items }) {
      for (const { source = '', range } of items.filter(isScalar)) {
        const [head] = /\d+,$/.exec(text.slice(Math.max(0, range![0] - 8), range![0])) ?? []
        if (!head || !/^0\d\d$/.test(source)) continue
        found ??= {
          fault: `YAML reads ${head}${source} as two values. Write it without the comma.`,
          line: lineCounter.linePos(range![0]).line,
        }
      }
    },
  })
  return found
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

/** The options of a list, with the document's own value if that is none of them, so that it shows. */
export function withOwnOption(options: readonly string[], own: string | undefined): string[] {
  return own && !options.includes(own) ? [own, ...options] : [...options]
}
