import type { GraphProto, ValueInfoProto } from 'onnx-buf'
import { InputError } from '../../base/errors'
import type { OpenDimensions } from '../dimensions'
import { MAX_RANK } from '../limits'
import { plainName } from '../names'
import type { Dimensions } from '../network'

const MAX_OPEN = 1000

/** A tensor's sizes, each a number or the name of an open dimension. */
export function readDeclaredSizes({ name, type }: ValueInfoProto): (number | string)[] | undefined {
  const shape = type?.value.case === 'tensorType' ? type.value.value.shape : undefined
  return shape?.dim.slice(0, MAX_RANK + 1).map(({ value }, axis) => {
    if (value.case === 'dimValue' && value.value > 0) return Number(value.value)
    const symbol =
      value.case === 'dimParam' && /\p{L}/u.test(value.value) ? value.value : `${name}.${axis}`
    // The name must be one that can be typed after the file's.
    return plainName(symbol, 'size').replace(/[^\p{L}\p{N}_.+*-]+/gu, (gap) =>
      gap === ' ' ? '' : '_',
    )
  })
}

/** Before IR version 4, every initializer is listed as an input too. */
export function realInputs(graph: GraphProto): ValueInfoProto[] {
  const constants = new Set(graph.initializer.map(({ name }) => name))
  return graph.input.filter(({ name }) => !constants.has(name))
}

/** A batch is 1 unless it is given. Any other size changes the counts too much to be guessed. */
export function openDimensions(inputs: readonly ValueInfoProto[]): OpenDimensions {
  const open = new Map<string, number | null>()
  for (const input of inputs) {
    const sizes = readDeclaredSizes(input)
    if (!sizes) {
      throw new InputError(
        `Input "${plainName(input.name, '')}" is no tensor with a shape. Export the model with one.`,
      )
    }
    sizes.forEach((size, axis) => {
      if (typeof size === 'number') return
      open.set(size, axis === 0 || /batch/i.test(size) ? 1 : (open.get(size) ?? null))
    })
  }
  if (open.size > MAX_OPEN) throw new InputError(`It leaves more than ${MAX_OPEN} dimensions open.`)
  return Object.fromEntries(open)
}

/** A size that is neither fixed nor given is -1. */
export function dimsWith(sizes: readonly (number | string)[], dimensions: Dimensions): number[] {
  return sizes.map((size) =>
    typeof size === 'number' ? size : Object.hasOwn(dimensions, size) ? dimensions[size]! : -1,
  )
}

/** The operand of each operator that is always a parameter. */
const PARAMETERS = new Map([
  ['Conv', 1],
  ['ConvTranspose', 1],
  ['BatchNormalization', 1],
  ['LayerNormalization', 1],
  ['Gemm', 2],
])

/**
 * The graph inputs that hold the weights of matrix products: those named so and, in a model that
 * was exported without its parameters, every matrix but the first input.
 */
export function weightInputs(graph: GraphProto, inputs: readonly ValueInfoProto[]): Set<string> {
  const names = new Set(inputs.map(({ name }) => name))
  const bare = graph.node.some(({ opType, input }) =>
    names.has(input[PARAMETERS.get(opType) ?? -1] ?? ''),
  )
  const holdsWeights = (input: ValueInfoProto, index: number): boolean =>
    /weight|kernel|^onnx::MatMul/i.test(input.name) ||
    (bare && index > 0 && readDeclaredSizes(input)?.length === 2)
  return new Set(inputs.filter(holdsWeights).map(({ name }) => name))
}
