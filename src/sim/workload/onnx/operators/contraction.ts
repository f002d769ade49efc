import { InputError } from '../../../base/errors'
import { product } from '../../../base/math'
import { matrixDims } from '../../operand'
import { Arrangement } from '../arrangement'
import type { OnnxNode } from '../node'
import { withStep } from '../stored'
import { findArrangement, reshapeValue } from '../tensors'
import { listed, type Value, written } from '../value'
import { isQuantised, withZeroPoint } from '../zero-points'

/** A tensor with a letter for each axis, as in Einstein's notation. */
export interface Labelled {
  readonly value: Value
  readonly labels: readonly string[]
}

export function labelled(value: Value, labels: string | readonly string[]): Labelled {
  if (labels.length !== value.dims.length || new Set(labels).size < labels.length) {
    throw new InputError(`Its input ${listed(value.dims)} does not have the axes that it needs.`)
  }
  return { value, labels: [...labels] }
}

function sizeIn({ value, labels }: Labelled, label: string): number {
  return value.dims[labels.indexOf(label)] ?? 1
}

/** An axis of size 1 broadcasts, just as one that is absent. */
function squeezed(operand: Labelled): Labelled {
  const labels = operand.labels.filter((label) => sizeIn(operand, label) !== 1)
  return {
    labels,
    value: reshapeValue(
      operand.value,
      labels.map((label) => sizeIn(operand, label)),
    ),
  }
}

function isWeights(node: OnnxNode, { feature }: Value): boolean {
  if (!feature) return true
  const { input } = feature.hints
  return input !== undefined && node.model.holdsWeights(input)
}

/**
 * The product of two tensors, summed over the labels that `output` lacks. A label that both have
 * makes groups, one of the first alone makes rows, and one of the second alone makes columns.
 */
export function contract(
  node: OnnxNode,
  left: Labelled,
  right: Labelled,
  output: readonly string[],
  part?: string,
): Value {
  const size = (label: string): number => Math.max(sizeIn(left, label), sizeIn(right, label))
  const fits = (label: string): boolean =>
    [left, right].every((operand) => {
      const own = sizeIn(operand, label)
      return own > 0 && (own === size(label) || (own === 1 && output.includes(label)))
    })
  if (![...left.labels, ...right.labels].every(fits)) {
    throw new InputError(
      `${listed(left.value.dims)} cannot be multiplied by ${listed(right.value.dims)}.`,
    )
  }
  const kind = isWeights(node, right.value) ? 'fc' : 'matmul'
  // Weights stay weights on the left too.
  const swapped = kind === 'matmul' && isWeights(node, left.value)
  const [a, b] = (swapped ? [right, left] : [left, right]).map(squeezed) as [Labelled, Labelled]
  const fixed = kind === 'fc' || swapped

  if (!fixed && b.value.feature?.hints.input !== undefined) {
    node.model.notes.add(
      'Some matrix products multiply by an input of the graph. It counts as a feature map, unless "weight" is in its name.',
    )
  }

  const { builder } = node
  let input = findArrangement(a.value, builder)
  const stored = input.storageOrder().map((axis) => a.labels[axis]!)
  const rows = stored.filter((label) => !b.labels.includes(label))
  const groups = stored.filter((label) => b.labels.includes(label) && output.includes(label))
  const terms = stored.filter((label) => !output.includes(label))
  const columns = b.labels.filter((label) => !a.labels.includes(label))
  const total = (labels: readonly string[]): number => product(labels.map(size))
  const axesOf = ({ labels }: Labelled, ...wanted: string[][]): number[] =>
    wanted.flat().map((label) => labels.indexOf(label))

  // Weights can be stored in any order, so flattening an image for them moves nothing.
  if (fixed) for (const axis of axesOf(a, terms)) input = input.unordered(axis)
  const from = {
    view: input.transpose(axesOf(a, rows, groups, terms)).operand().view,
    dims: matrixDims(total(rows), total(groups) * total(terms)),
  }
  const multiplier = fixed
    ? undefined
    : findArrangement(b.value, builder)
        .transpose(axesOf(b, terms, groups, columns))
        .operand()
  const filters = { filters: total(groups) * total(columns), groups: total(groups) }
  const { view } = builder.product(node.layerName(part), kind, from, filters, multiplier)
  // A quantised operator names only the zero point of weights on its right.
  if (fixed && !(swapped && isQuantised(node))) {
    const order = axesOf(b, groups, columns, terms)
    node.setKernels(withStep(withZeroPoint(node, b.value.stored), (all) => all.transpose(order)))
  }

  const labels = [...rows, ...groups, ...columns]
  const order = output.filter((label) => size(label) > 1).map((label) => labels.indexOf(label))
  return written(
    Arrangement.of({ view, dims: labels.map(size) })
      .transpose(order)
      .reshape(output.map(size)),
  )
}

/** Labels for so many leading axes, which line up from the back. */
export function batchLabels(count: number): string[] {
  return Array.from({ length: Math.max(0, count) }, (_, axis) => `batch${count - axis}`)
}

/** NumPy's `matmul`: a vector stands for a row or a column, and leading axes broadcast. */
export function matmul(node: OnnxNode, a: Value, b: Value, part?: string): Value {
  const rows = a.dims.length > 1 ? ['m'] : []
  const columns = b.dims.length > 1 ? ['n'] : []
  return contract(
    node,
    labelled(a, [...batchLabels(a.dims.length - 2), ...rows, 'k']),
    labelled(b, [...batchLabels(b.dims.length - 2), 'k', ...columns]),
    [...batchLabels(Math.max(a.dims.length, b.dims.length) - 2), ...rows, ...columns],
    part,
  )
}
