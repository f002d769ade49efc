import { z } from 'zod'
import type { FieldPath } from '../../sim/base/errors'
import { MAX_VIEW_STEPS } from '../../sim/workload/limits'
import {
  type Layer,
  LAYER_KINDS,
  type Network,
  type Shape,
  SHAPE_AXES,
  type SkippedNode,
  type Window,
} from '../../sim/workload/network'
import type { MaskSource, Sparsity } from '../../sim/workload/sparsity/sparsity'
import type { Concat, Part, Slice, Transpose, View } from '../../sim/workload/view'
import { COMPUTED_NUMBER, dictionary, findFault, list, object, union } from './shapes'

/** A view inside another, which `VIEW` checks when it gets there. */
const INNER_VIEW = z.custom<View>()

/** A step adds up to three keys to a path, as in `parts.0.of`. This allows twice the steps that a reader does. */
const LONGEST_PATH = 2 * 3 * MAX_VIEW_STEPS

const TRANSPOSE = object<Transpose>()({
  kind: z.literal('transpose'),
  of: INNER_VIEW,
  dims: list(z.number()),
  order: list(z.number()),
})

const SLICE = object<Slice>()({
  kind: z.literal('slice'),
  of: INNER_VIEW,
  size: z.number(),
  outer: z.number(),
  inner: z.number(),
  start: z.number(),
  step: z.number(),
  count: z.number(),
})

const CONCAT = object<Concat>()({
  kind: z.literal('concat'),
  parts: list(object<Part>()({ of: INNER_VIEW, size: z.number() })),
  outer: z.number(),
  inner: z.number(),
})

const VIEW_STEP = union<View>()(
  z.union([z.number(), z.discriminatedUnion('kind', [TRANSPOSE, SLICE, CONCAT])]),
)

/** The views directly inside a view, each with its path from there. */
function listInnerViews(view: View): [path: FieldPath, inner: View][] {
  if (typeof view === 'number') return []
  if (view.kind !== 'concat') return [[['of'], view.of]]
  return view.parts.map(({ of }, index) => [['parts', index, 'of'], of])
}

/** It checks a view step by step in a loop. A schema that called itself would overflow the stack on the deepest that a network may have. */
const VIEW = z.custom<View>().superRefine((root, context) => {
  const pending: [path: FieldPath, view: View][] = [[[], root]]
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [path, view] = next
    if (path.length > LONGEST_PATH) return context.addIssue('The view is nested too deeply.')
    const { error } = VIEW_STEP.safeParse(view)
    if (error) {
      const fault = findFault(error)
      return context.addIssue({ code: 'custom', ...fault, path: [...path, ...fault.path] })
    }
    for (const [below, inner] of listInnerViews(view)) pending.push([[...path, ...below], inner])
  }
})

const SHAPE = object<Shape>()({
  batch: z.number(),
  height: z.number(),
  width: z.number(),
  channels: z.number(),
})

const WINDOW = object<Window>()({
  kernel: z.number(),
  stride: z.number(),
  dilation: z.number(),
  padBefore: z.number(),
  padAfter: z.number(),
})

const LAYER = object<Layer>()({
  name: z.string(),
  kind: z.enum(LAYER_KINDS),
  sources: list(VIEW),
  target: z.number(),
  input: SHAPE,
  output: SHAPE,
  vertical: WINDOW,
  horizontal: WINDOW,
  groups: z.number(),
  broadcast: list(list(z.enum(SHAPE_AXES))).optional(),
  transposed: z.literal(true).optional(),
  multiplier: VIEW.optional(),
  tiedTo: z.number().optional(),
})

const MASK_SOURCE = union<MaskSource>()(
  z.discriminatedUnion('kind', [
    object<Extract<MaskSource, { kind: 'seeded' }>>()({
      kind: z.literal('seeded'),
      density: z.number(),
    }),
    object<Extract<MaskSource, { kind: 'structured' }>>()({
      kind: z.literal('structured'),
      kept: z.number(),
      of: z.number(),
    }),
    object<Extract<MaskSource, { kind: 'file' }>>()({
      kind: z.literal('file'),
      file: z.string(),
      density: COMPUTED_NUMBER,
      bits: z.string(),
    }),
  ]),
)

const SPARSITY = object<Sparsity>()({
  seed: z.number(),
  weights: dictionary(MASK_SOURCE.optional()),
  maps: dictionary(MASK_SOURCE.and(z.object({ elements: z.number() })).optional()),
})

export const NETWORK = object<Network>()({
  kind: z.literal('network'),
  name: z.string(),
  layers: list(LAYER),
  skipped: list(
    object<SkippedNode>()({ name: z.string(), operator: z.string(), reason: z.string() }),
  ),
  notes: list(z.string()),
  sparsity: SPARSITY.optional(),
  isolated: z.literal(true).optional(),
})
