import { product, sum } from '../../../base/math'
import { POINT_WINDOW } from '../../network'
import { normaliseAxis } from '../../operand'
import { Arrangement } from '../arrangement'
import type { OnnxNode, Operator } from '../node'
import { reshapeValue } from '../tensors'
import { constant, Feature, type Value } from '../value'
import { onImage } from './images'

type Fold = (items: readonly number[]) => number

/** A pool over these axes, which keep a size of 1. */
function pooled(node: OnnxNode, input: Value, axes: readonly number[]): Arrangement {
  const { builder } = node
  if (input.dims.length === 4 && axes.join() === '2,3') {
    const output = onImage(node, input, (image) => builder.globalPool(node.layerName(), image))
    return output.feature!.arrange()
  }
  const arrangement = input.feature!.arrange()
  const stored = arrangement.storageOrder()
  const first = stored.findIndex((axis) => axes.includes(axis))
  const groups = [
    stored.slice(0, first),
    stored.filter((axis) => axes.includes(axis)),
    stored.slice(first).filter((axis) => !axes.includes(axis)),
  ]
  const order = groups.flat()
  const sizes = groups.map((group) => product(group.map((axis) => input.dims[axis]!)))
  const from = { view: arrangement.transpose(order).operand().view, dims: [1, ...sizes] }
  const { view } = builder.pool(node.layerName(), from, {
    vertical: POINT_WINDOW,
    horizontal: { ...POINT_WINDOW, kernel: sizes[1]! },
  })
  const dims = order.map((axis) => (axes.includes(axis) ? 1 : input.dims[axis]!))
  return Arrangement.of({ view, dims }).transposeBack(order)
}

/** A reduction may be part of a normalisation, so it becomes a pool only if a layer reads it. */
function reduced(node: OnnxNode, given: readonly number[], fold?: Fold): Value {
  const input = node.operand(0)
  const { feature, data, integer } = input
  const all = [...input.dims.keys()]
  const named = given.map((axis) => normaliseAxis(axis, all.length))
  if (named.length === 0 && node.int('noop_with_empty_axes', 0))
    return feature ? input : constant(input.dims)
  const axes = all.filter((axis) => named.length === 0 || named.includes(axis))
  const kept = input.dims.map((size, axis) => (axes.includes(axis) ? 1 : size))
  const dims = node.int('keepdims', 1) ? kept : kept.filter((_, axis) => !axes.includes(axis))
  if (!feature)
    return constant(
      dims,
      data && fold && product(dims) === 1 ? () => fold(data) : undefined,
      integer,
    )
  if (product(kept) === product(input.dims)) return reshapeValue(input, dims)
  const make = (): Arrangement => pooled(node, input, axes).reshape(dims)
  const hints = { statisticOf: feature.hints.statisticOf ?? feature }
  return { dims, feature: new Feature(make, feature.computed, hints, [feature], true) }
}

function reduce(fold?: Fold): Operator {
  return (node) => reduced(node, node.numbers('axes', 1) ?? [], fold)
}

const pick: Operator = (node) => reduced(node, [node.int('axis', 0)])

export const REDUCTIONS: Record<string, Operator> = {
  ReduceSum: reduce(sum),
  ReduceProd: reduce(product),
  ReduceMin: reduce((items) => Math.min(...items)),
  ReduceMax: reduce((items) => Math.max(...items)),
  ReduceMean: reduce(),
  ReduceL1: reduce(),
  ReduceL2: reduce(),
  ReduceLogSum: reduce(),
  ReduceLogSumExp: reduce(),
  ReduceSumSquare: reduce(),
  QLinearReduceMean: (node) => reduced(node, node.ints('axes') ?? []),
  ArgMax: pick,
  ArgMin: pick,
}
