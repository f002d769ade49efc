import { z } from 'zod'
import { InputError } from '../base/errors'
import { definePart, type Part } from '../base/part'
import { fields, isRecord, text, validate } from '../base/schema'
import { createStrideAllocator, LAYOUTS, MAPPINGS, PLANNERS } from '../methods'
import type { Layout } from '../layout/layout'
import type { Mapping, MatrixFor } from '../mapping/mapping'
import { FIELDS, isOneToOne } from '../mapping/matrix'
import type { PlanLayer } from '../plan/planning/problem'
import { BEST, SCHEMES } from './schemes'
import { schemeWith } from '../methods/method'
import { definePlannerPart, type PlannerPart } from '../methods/planner-part'

/** A user's own part of the pipeline. */
export type Plugin =
  | { readonly kind: 'planner'; readonly part: Part<PlanLayer> }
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
/** These keys of a part's settings cannot name an option. */
const RESERVED = ['name', 'module']

function buildPart<Stage, Shape extends z.ZodRawShape>(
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

/**
 * Defines a planner, which is called for each layer with MACs. Its plans must pass the validator,
 * and `null` leaves a layer to the fallback.
 */
export function definePlanner<Shape extends z.ZodRawShape>(
  definition: Definition<PlanLayer, Shape>,
): Plugin {
  return { kind: 'planner', part: buildPart(definition) }
}

export function defineLayout<Shape extends z.ZodRawShape>(
  definition: Definition<Layout, Shape>,
): Plugin {
  return { kind: 'layout', part: buildPart(definition) }
}

/**
 * Defines a mapping. Its matrix must have the DRAM's field widths, and send no two addresses to one
 * place.
 */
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
    part: buildPart(definition, (mapping) => ({ ...mapping, matrix: checked(mapping.matrix) })),
  }
}

export function isPlugin(value: unknown): value is Plugin {
  return (
    isRecord(value) &&
    ['planner', 'layout', 'mapping'].includes(value.kind as string) &&
    isRecord(value.part)
  )
}

/** A plugin's planner is one function, which plans a layer. */
function toPlannerPart(part: Part<PlanLayer>): PlannerPart {
  const planner = definePlannerPart({
    ...part,
    // The plugin's own part validates the options.
    options: z.looseObject({}),
    create: (options) => ({ planLayer: part.create(options) }),
  })
  return { ...planner, options: part.options }
}

/** A plugin's mapping asks for the bundled allocator by giving `regions`. */
function withAllocator(part: Part<Mapping>): Part<Mapping> {
  const create = (options: unknown): Mapping => {
    const mapping = part.create(options)
    const { regions } = mapping
    return regions ? { ...mapping, allocator: createStrideAllocator(regions) } : mapping
  }
  return { ...part, create }
}

/** Makes a plugin known in this thread: as a part, and as a scheme of its name with the default for the other parts. */
export function register(plugin: Plugin, module?: string): void {
  const { name } = plugin.part
  if (SCHEMES.find(name))
    throw new InputError(`There is a scheme named "${name}" already. Give the plugin another name.`)
  if (plugin.kind === 'planner') PLANNERS.add({ ...toPlannerPart(plugin.part), module })
  else if (plugin.kind === 'layout') LAYOUTS.add({ ...plugin.part, module })
  else MAPPINGS.add({ ...withAllocator(plugin.part), module })
  SCHEMES.add(schemeWith(plugin.kind, plugin.part))
}
