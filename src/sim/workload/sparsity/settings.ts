import { z } from 'zod'
import { FieldError, InputError, underField } from '../../base/errors'
import {
  choice,
  expecting,
  fields,
  isRecord,
  recordOf,
  validate,
  wholeNumber,
} from '../../base/schema'
import type { MaskSource } from './sparsity'

/** The weights keep the zeros that they have in their ONNX file. */
const FILE_ZEROS = 'onnx'

export const MASKED_TENSORS = ['weights', 'input', 'output'] as const
export type MaskedTensor = (typeof MASKED_TENSORS)[number]

/** Channels first, as in PyTorch and ONNX, or last, as in TensorFlow. */
export const AXIS_ORDERS = ['nchw', 'nhwc'] as const
export type AxisOrder = (typeof AXIS_ORDERS)[number]

const LONGEST_GROUP = 2 ** 16
const given = z.unknown().optional()
const OF_LAYER = fields({ weights: given, input: given, output: given })

/** Values are checked when they are applied, as a message must name their layer. */
export const DENSITY_SETTINGS = fields({
  weights: given,
  activations: given,
  seed: wholeNumber(0, 2 ** 32 - 1).optional(),
  axes: choice(AXIS_ORDERS).optional(),
  layers: recordOf(z.unknown(), 'layers by name').nullish(),
})
export type DensitySettings = z.infer<typeof DENSITY_SETTINGS>

export function wantsFileZeros(value: unknown): boolean {
  return typeof value === 'string' && value.trim().toLowerCase() === FILE_ZEROS
}

/** An input error with the layer's name in its problem, which is shown also without its field. */
export function ofLayer(name: string, error: unknown): unknown {
  const placed = underField([], error)
  return placed instanceof FieldError
    ? new FieldError(placed.path, `Layer "${name}": ${placed.problem}`)
    : error
}

/** What one layer is given. A lone value is that of its weights. */
export function layerEntries(value: unknown): [MaskedTensor, unknown][] {
  const all = isRecord(value) ? validate(OF_LAYER, value) : { weights: value }
  return MASKED_TENSORS.flatMap((tensor) =>
    (all[tensor] ?? null) === null ? [] : [[tensor, all[tensor]]],
  )
}

/** A spreadsheet takes 2:4 for a time of day, and saves it as 2:04 or 02:04:00 AM. */
export function parseRatio(text: string): { kept: number; of: number } | undefined {
  const [, kept, of] = /^\s*(\d+)\s*:\s*(\d+)(?::00)?(?:\s*AM)?\s*$/i.exec(text) ?? []
  return of === undefined ? undefined : { kept: Number(kept), of: Number(of) }
}

/** Reads a share, a percentage or, for weights, N:M. */
export function parseDensity(value: unknown, isWeights: boolean): MaskSource {
  const ratio = typeof value === 'string' ? parseRatio(value) : undefined
  if (ratio) {
    if (!isWeights) throw new InputError('N:M is for weights. Give a density from 0 to 1.')
    if (ratio.kept > ratio.of || ratio.of < 1 || ratio.of > LONGEST_GROUP) {
      throw new InputError(
        `${ratio.kept}:${ratio.of} is no density from 0 to 1. N:M keeps N of each M weights, and M is 65,536 at most.`,
      )
    }
    return { kind: 'structured', ...ratio }
  }
  const [, digits, percent] =
    (typeof value === 'string' && /^\s*(\d*[.,]?\d+)\s*(%?)\s*$/.exec(value)) || []
  const density = digits ? Number(`${digits.replace(',', '.')}e${percent ? -2 : 0}`) : value
  if (typeof density === 'number' && density >= 0 && density <= 1)
    return { kind: 'seeded', density }
  const wanted = `a density from 0 to 1, which is the share of non-zeros${isWeights ? ', or N:M' : ''}`
  throw new InputError(expecting(wanted).error({ input: value }))
}
