import type { z } from 'zod'
import { InputError } from '../base/errors'
import { definePart, type Part } from '../base/part'
import { fields, isRecord, text, validate } from '../base/schema'
import { LAYOUTS } from '../methods/layouts'
import type { Layout } from '../layout/layout'
import { MAPPINGS } from '../methods/mappings'
import type { Mapping, MatrixFor } from '../mapping/mapping'
import { FIELDS, isOneToOne } from '../mapping/matrix'
import { PLANNERS } from '../methods/planners'
import type { Planner } from '../plan/planning/problem'
import { BEST, DEFAULT_PARTS, SCHEMES } from './schemes'

/** A user's own part of the pipeline. */
export type Plugin =
  | { readonly kind: 'planner'; readonly part: Part<Planner> }
  | { readonly kind: 'layout'; readonly part: Part<Layout> }
  | { readonly kind: 'mapping'; readonly part: Part<Mapping> }

export interface Definition<Stage, Shape extends z.ZodRawShape> {
  /** Lower-case letters, digits and hyphens. */
  readonly name: string
  readonly description: string
  readonly citation?: string
  /** A schema for each option. */
  readonly options?: Shape
  create(options: z.infer<z.ZodObject<Shape>>): Stage
}

const NAME = /^[a-z][a-z\d-]{0,39}$/
/** A part's settings have these beside its options. */
const RESERVED = ['name', 'module']

function partOf<Stage, Shape extends z.ZodRawShape>(
  definition: Definition<Stage, Shape>,
  check = (stage: Stage): Stage => stage,
): Part<Stage> {
  const { name, description, citation = null, options } = definition
  if (typeof name !== 'string' || !NAME.test(name) || name === BEST)
    throw new InputError(
      `"${name}" cannot name a plugin. Use up to 40 lower-case letters, digits and hyphens.`,
    )
  const reserved = RESERVED.find((key) => options && key in options)
  if (reserved) throw new InputError(`An option cannot be called "${reserved}".`)
  return definePart({
    name,
    ...validate(fields({ description: text(2000) }), { description }),
    citation,
    options: fields(options ?? {}),
    create: (given) => check(definition.create(given as z.infer<z.ZodObject<Shape>>)),
  })
}

/** It plans the layers with MACs one at a time. Its plans pass the validator, and `null` leaves a layer to the fallback. */
export function definePlanner<Shape extends z.ZodRawShape>(
  definition: Definition<Planner, Shape>,
): Plugin {
  return { kind: 'planner', part: partOf(definition) }
}

export function defineLayout<Shape extends z.ZodRawShape>(
  definition: Definition<Layout, Shape>,
): Plugin {
  return { kind: 'layout', part: partOf(definition) }
}

/** Its matrix must have the DRAM's widths, and send no two addresses to one place. */
export function defineMapping<Shape extends z.ZodRawShape>(
  definition: Definition<Mapping, Shape>,
): Plugin {
  const checked =
    (matrixFor: MatrixFor): MatrixFor =>
    (widths) => {
      const matrix = matrixFor(widths)
      const odd = FIELDS.find((field) => matrix[field]?.length !== widths[field])
      if (odd)
        throw new InputError(
          `The mapping ${definition.name} must give ${widths[odd]} ${odd} bits on this DRAM.`,
        )
      if (!isOneToOne(matrix))
        throw new InputError(
          `On this DRAM the mapping ${definition.name} sends two addresses to one place.`,
        )
      return matrix
    }
  return {
    kind: 'mapping',
    part: partOf(definition, (mapping) => ({ ...mapping, matrix: checked(mapping.matrix) })),
  }
}

export function isPlugin(value: unknown): value is Plugin {
  return (
    isRecord(value) &&
    ['planner', 'layout', 'mapping'].includes(value.kind as string) &&
    isRecord(value.part)
  )
}

/** Makes a plugin known in this thread: as a part, and as a scheme of its name with the default for the other parts. */
export function register(plugin: Plugin, module?: string): void {
  const { name, description, citation } = plugin.part
  if (SCHEMES.find(name))
    throw new InputError(`There is a scheme named "${name}" already. Give the plugin another name.`)
  if (plugin.kind === 'planner') PLANNERS.add({ ...plugin.part, module })
  else if (plugin.kind === 'layout') LAYOUTS.add({ ...plugin.part, module })
  else MAPPINGS.add({ ...plugin.part, module })
  SCHEMES.add({ ...DEFAULT_PARTS, name, description, citation, [plugin.kind]: name })
}
