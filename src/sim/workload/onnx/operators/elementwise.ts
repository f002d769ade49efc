import { InputError } from '../../../base/errors'
import { groupBy } from '../../../base/group-by'
import { product } from '../../../base/math'
import { broadcastDims, type Operand, dimsToShape } from '../../operand'
import { Arrangement } from '../arrangement'
import type { OnnxNode } from '../node'
import { reshapeValue } from '../tensors'
import { checkedDims, constant, elementAt, Feature, type Value } from '../value'

function padded(dims: readonly number[], rank: number): number[] {
  return [...Array<number>(rank - dims.length).fill(1), ...dims]
}

/**
 * The axes that make up the batch, height, width and channels of an element-wise layer. Axes merge
 * if the same terms are repeated along them, and no term may be repeated along the batch.
 */
function fourAxes(
  order: readonly number[],
  dims: readonly number[],
  repeats: (axis: number) => string,
): number[][] {
  const repeated = (axis: number): boolean => repeats(axis).includes('true')
  if (order.length === 4 && !repeated(order[0]!)) return order.map((axis) => [axis])
  const real = order.filter((axis) => dims[axis]! > 1)
  const units = order.filter((axis) => dims[axis] === 1)
  if (!real.some(repeated)) return [units, real.slice(0, -1), [], real.slice(-1)]
  const runs: number[][] = []
  for (const axis of real) {
    const run = runs.at(-1)
    if (run && repeats(run[0]!) === repeats(axis)) run.push(axis)
    else runs.push([axis])
  }
  const groups = runs.length <= 3 ? runs : [...groupBy(real, repeats).values()]
  if (groups.length > 3) throw new InputError('Its inputs are repeated in too many different ways.')
  return [units, ...[[], [], ...groups].slice(-3)]
}

/** One layer over terms that broadcast to `dims`, in the order in which the largest was written. */
function layerOver(
  terms: readonly Value[],
  dims: readonly number[],
  layer: (operands: Operand[], shape: readonly number[]) => Operand,
): Arrangement {
  const all = terms.map((term) => term.feature!.arrange().reshape(padded(term.dims, dims.length)))
  const weight = (index: number): number =>
    product(terms[index]!.dims) + (terms[index]!.feature!.computed ? 0.5 : 0)
  const lead = [...all.keys()].reduce((best, index) =>
    weight(index) > weight(best) ? index : best,
  )
  const groups = fourAxes(all[lead]!.storageOrder(), dims, (axis) =>
    all.map((term) => term.dims[axis]! < dims[axis]!).join(),
  )
  const merged = (sizes: readonly number[]): number[] =>
    groups.map((axes) => product(axes.map((axis) => sizes[axis]!)))
  const order = groups.flat()
  const operands = all.map((term) => ({
    view: term.transpose(order).operand().view,
    dims: merged(term.dims),
  }))
  const { view } = layer(operands, merged(dims))
  return Arrangement.of({ view, dims: order.map((axis) => dims[axis]!) }).transposeBack(order)
}

/** The value repeated to a larger shape. It is copied only if a layer needs it so. */
export function expanded(
  node: OnnxNode,
  value: Value,
  dims: readonly number[],
  part?: string,
): Value {
  const { feature, data, integer } = value
  if (product(checkedDims(dims)) === product(value.dims)) return reshapeValue(value, dims)
  if (!feature || product(dims) === 0) {
    return constant(dims, data && ((index) => elementAt(value, index)), integer)
  }
  const unexpanded = feature.hints.unexpanded ?? value
  const make = (): Arrangement =>
    layerOver([unexpanded], dims, ([from], shape) =>
      node.builder.copy(node.layerName(part), from!, dimsToShape({ dims: shape })),
    )
  return { dims, feature: new Feature(make, feature.computed, { unexpanded }, [feature], true) }
}

/** The operands that a layer would have to read, each once. */
function listTerms(operands: readonly Value[], dims: readonly number[]): Value[] {
  const byFeature = new Map<Feature, Value>()
  for (const operand of operands) {
    const value = operand.feature?.hints.unexpanded ?? operand
    if (value.feature) byFeature.set(value.feature, value)
  }
  const anyComputed = [...byFeature.keys()].some(({ computed }) => computed)
  const statistics = new Set<Feature>()
  return [...byFeature].flatMap(([{ computed, hints }, value]) => {
    // A bias or a mask that comes in as a graph input.
    if (!computed && anyComputed && value.dims.join() !== dims.join()) return []
    const { statisticOf } = hints
    if (statisticOf && (byFeature.has(statisticOf) || statistics.has(statisticOf))) return []
    if (statisticOf) statistics.add(statisticOf)
    return [value]
  })
}

/**
 * Two features combined element by element are an addition, whatever the arithmetic. One needs no
 * layer to be combined with constants, with itself (x times sigmoid x) or with its own statistics.
 */
export function combined(node: OnnxNode, operands: readonly Value[], part?: string): Value {
  const dims = checkedDims(broadcastDims(operands.map((operand) => operand.dims)))
  const terms = product(dims) === 0 ? [] : listTerms(operands, dims)
  if (terms.length === 0) return constant(dims)
  if (terms.length === 1) return expanded(node, terms[0]!, dims, part)
  const features = terms.map(({ feature }) => feature!)
  const computed = features.some((feature) => feature.computed)
  const make = (): Arrangement =>
    layerOver(terms, dims, (sources) => node.builder.add(node.layerName(part), sources))
  // Arithmetic on the graph's inputs alone may only build a mask.
  const feature = new Feature(make, computed, {}, features, !computed)
  if (computed) feature.arrange()
  return { dims, feature }
}

/** The result of a node that can add one more operand to it, such as a bias or a shortcut. */
export function withAddend(node: OnnxNode, result: Value, index: number): Value {
  const addend = node.has(index) ? node.operand(index) : undefined
  return addend?.feature?.computed ? combined(node, [result, addend], 'add') : result
}
