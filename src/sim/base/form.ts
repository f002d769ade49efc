import { z } from 'zod'

/** One value of a schema, as a form shows it. */
export interface Field {
  readonly path: string
  readonly label: string
  readonly unit?: string | undefined
  readonly help?: string | undefined
  /** Anything that is no number and no choice is typed as YAML. */
  readonly kind: 'number' | 'choice' | 'yaml'
  readonly choices?: readonly (string | boolean)[] | undefined
  readonly usual?: unknown
}

/** A schema with what a form says of it. */
export function about<T extends z.ZodType>(
  schema: T,
  title: string,
  description: string,
  unit?: string,
): T {
  return schema.meta({ title, description, unit })
}

export function keyToWords(key: string): string {
  return key
    .replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`)
    .replace(/^./, (first) => first.toUpperCase())
}

function fieldsIn(node: z.core.JSONSchema.JSONSchema, keys: readonly string[]): Field[] {
  if (node.properties)
    return Object.entries(node.properties).flatMap(([key, inner]) =>
      fieldsIn(inner as typeof node, [...keys, key]),
    )
  const choices = node.type === 'boolean' ? [true, false] : node.enum?.map(String)
  const isNumber = node.type === 'number' || node.type === 'integer'
  const [, stem, unit] = /^(.*?)(KiB)?$/.exec(keys.at(-1)!)!
  return [
    {
      path: keys.join('.'),
      label: node.title ?? keyToWords(stem!),
      unit: (node.unit as string | undefined) ?? unit,
      help: node.description,
      kind: choices ? 'choice' : isNumber ? 'number' : 'yaml',
      choices,
      usual: node.default,
    },
  ]
}

export function listFormFields(schema: z.ZodType, ...under: string[]): Field[] {
  return fieldsIn(z.toJSONSchema(schema, { unrepresentable: 'any' }), under)
}
