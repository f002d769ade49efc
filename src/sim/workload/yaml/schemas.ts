import { z } from 'zod'
import { errorMessage } from '../../base/errors'
import {
  choice,
  expecting,
  fields,
  flag,
  listOf,
  recordOf,
  text,
  wholeNumber,
} from '../../base/schema'
import { MAX_DIMENSION, MAX_LAYERS, MAX_NODES, MAX_RANK, MAX_VIEW_STEPS } from '../limits'
import { type Interpolation, INTERPOLATIONS, LAYER_KINDS, SHAPE_AXES } from '../network'
import { evaluate, type Numbers, VARIABLE } from './expression'

/** A `concat` or a `view` names a way to read feature maps, and is no layer. */
export const ENTRY_KINDS = [...LAYER_KINDS, 'concat', 'view'] as const
export type EntryKind = (typeof ENTRY_KINDS)[number]

const MAX_EXPRESSION_LENGTH = 200
const MAX_TERMS = 64
const NOTE_LENGTH = 10_000

function pairOf<T>(item: z.ZodType<T>, names: string): z.ZodType<[T, T]> {
  return z.preprocess(
    (value) => (value === undefined || Array.isArray(value) ? value : [value, value]),
    z.tuple([item, item], expecting(`one number or [${names}]`)),
  )
}

const variable = z.string().regex(VARIABLE, expecting('a name of letters, digits and underscores'))
const entries = listOf(z.looseObject({}, expecting('a layer, with its kind')), MAX_NODES)

export const FILE = fields({
  name: text(1000).optional(),
  description: text(2000).optional(),
  source: text(2000).optional(),
  notes: listOf(text(NOTE_LENGTH), 1000).default([]),
  dimensions: recordOf(wholeNumber(0, MAX_DIMENSION), undefined, variable).default({}),
  inputs: recordOf(z.unknown()).default({}),
  blocks: recordOf(entries).default({}),
  layers: entries,
  skipped: listOf(
    fields({ name: text(), operator: text(), reason: text(1000) }),
    MAX_NODES,
  ).default([]),
})

/** The entries of a file. A number may be an expression, over those that `numbers` gives by then. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- Zod infers it.
export function entrySchemas(numbers: () => Numbers) {
  const computed = (min: number, max: number): z.ZodType<number> =>
    z.preprocess(
      (value, context) => {
        if (typeof value !== 'string' || value.length > MAX_EXPRESSION_LENGTH) return value
        try {
          return evaluate(value, numbers())
        } catch (error) {
          context.addIssue({ code: 'custom', message: errorMessage(error) })
          return z.NEVER
        }
      },
      wholeNumber(min, max),
    )
  const size = computed(1, MAX_DIMENSION)
  const count = computed(0, MAX_DIMENSION)
  // A view may merge axes past the limit of one dimension.
  const extent = computed(1, Number.MAX_SAFE_INTEGER)
  const sizes = pairOf(size, 'height, width')
  const shape = fields({ height: size, width: size, channels: size, batch: size.default(1) })
  const dims = listOf(extent, MAX_RANK)
  const axis = z.union(
    [choice(SHAPE_AXES), wholeNumber(-MAX_RANK, MAX_RANK)],
    expecting(`the number of an axis, or one of ${SHAPE_AXES.join(', ')}`),
  )
  const source = z.unknown()
  const entry = { name: text().optional(), input: source.optional(), when: count.optional() }
  const view = { ...entry, kind: choice(ENTRY_KINDS) }
  const layer = { ...view, density: z.unknown().optional() }
  const filtering = { ...layer, groups: size.default(1), tie: text().optional() }
  const moves = {
    stride: sizes.optional(),
    padding: pairOf(pairOf(count, 'before, after'), 'height, width').optional(),
    dilation: sizes.optional(),
  }
  return {
    shape,
    dims,
    layer: z.looseObject(layer),
    use: fields({
      ...entry,
      block: text(),
      repeat: computed(0, MAX_LAYERS).optional(),
      with: recordOf(count, undefined, variable).default({}),
      tie: text().optional(),
    }),
    through: fields({
      from: listOf(source, MAX_VIEW_STEPS),
      axis: axis.default(-1),
      via: listOf(source, MAX_VIEW_STEPS).default([]),
    }),
    step: fields({
      reshape: dims.optional(),
      transpose: listOf(wholeNumber(0, MAX_RANK), MAX_RANK).optional(),
      slice: fields({
        axis: axis.default(-1),
        start: computed(0, Number.MAX_SAFE_INTEGER).default(0),
        count: extent,
        step: computed(-Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER).default(1),
      }).optional(),
    }),
    conv: fields({
      ...filtering,
      ...moves,
      kernel: sizes,
      filters: size,
      transposed: flag().default(false),
      outputPadding: pairOf(count, 'height, width').optional(),
    }),
    pool: fields({ ...layer, ...moves, kernel: sizes.optional(), global: flag().optional() }),
    fc: fields({ ...filtering, filters: size, flatten: flag().default(true) }),
    matmul: fields({
      ...filtering,
      m: size.optional(),
      n: size,
      k: size.optional(),
      by: source.optional(),
    }),
    add: fields({ ...layer, input: listOf(source, MAX_TERMS) }),
    resize: fields({
      ...layer,
      scale: sizes.optional(),
      size: sizes.optional(),
      mode: choice(Object.keys(INTERPOLATIONS) as Interpolation[]).default('nearest'),
    }),
    copy: fields({ ...layer, to: shape.optional() }),
    concat: fields({ ...view, input: listOf(source, MAX_VIEW_STEPS), axis: axis.default(-1) }),
    view: fields(view),
  }
}

export type Schemas = ReturnType<typeof entrySchemas>
