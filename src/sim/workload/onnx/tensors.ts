import { InputError } from '../../base/errors'
import { product } from '../../base/math'
import type { NetworkBuilder } from '../builder'
import { checkOrder, joinedDims } from '../operand'
import type { Selection } from '../view'
import { Arrangement } from './arrangement'
import { withStep } from './stored'
import {
  checkedDims,
  constant,
  elementAt,
  Feature,
  type Hints,
  listed,
  type Value,
  written,
} from './value'

// Rearrangements, of constants and features alike.

function rearranged(
  value: Value,
  dims: readonly number[],
  from: (index: readonly number[]) => readonly number[],
  change: (arrangement: Arrangement) => Arrangement,
  hints?: Hints,
): Value {
  const { feature, data, integer } = value
  if (!feature || product(dims) === 0) {
    const moved = constant(dims, data && ((index) => elementAt(value, from(index))), integer)
    return { ...moved, stored: withStep(value.stored, change) }
  }
  const { statisticOf, input } = feature.hints
  const kept = { statisticOf, input, ...hints }
  const make = (): Arrangement => change(feature.arrange())
  return { dims, feature: new Feature(make, feature.computed, kept, [feature]) }
}

export function reshapeValue(value: Value, dims: readonly number[]): Value {
  if (dims.join() === value.dims.join()) return value
  if (
    !dims.every((size) => Number.isInteger(size) && size >= 0) ||
    product(dims) !== product(value.dims)
  ) {
    throw new InputError(`${listed(value.dims)} cannot be reshaped to ${listed(dims)}.`)
  }
  checkedDims(dims)
  const change = (arrangement: Arrangement): Arrangement => arrangement.reshape(dims)
  if (!value.feature) return { ...value, dims, stored: withStep(value.stored, change) }
  return rearranged(value, dims, (index) => index, change)
}

export function transposeValue(value: Value, order: readonly number[]): Value {
  checkOrder(order, value.dims.length)
  const padded = value.feature?.hints.unpadded
  const unpadded = padded && {
    value: transposeValue(padded.value, order),
    padding: order.map((axis) => padded.padding[axis]!),
  }
  return rearranged(
    value,
    order.map((axis) => value.dims[axis]!),
    (index) => order.map((_, axis) => index[order.indexOf(axis)]!),
    (arrangement) => arrangement.transpose(order),
    { unpadded },
  )
}

export function sliceValue(value: Value, axis: number, selection: Selection): Value {
  const { start, step, count } = selection
  if (count === value.dims[axis] && step === 1) return value
  return rearranged(
    value,
    value.dims.with(axis, count),
    (index) => index.with(axis, start + index[axis]! * step),
    (arrangement) => arrangement.slice(axis, selection),
  )
}

/** A constant that is joined to a feature, such as a class token, becomes an input of the network. */
export function concatValues(all: readonly Value[], axis: number, builder: NetworkBuilder): Value {
  // Exporters give an empty tensor any rank.
  const parts = all.filter(({ dims }) => product(dims) > 0)
  if (parts.length < 2) return parts[0] ?? all[0]!
  const dims = checkedDims(
    joinedDims(
      parts.map((part) => part.dims),
      axis,
    ),
  )
  const features = parts.flatMap(({ feature }) => feature ?? [])
  const lead = features.find(({ computed }) => computed) ?? features[0]
  if (!lead) {
    const at = (index: readonly number[]): number => {
      let rest = index[axis]!
      const part = parts.find((each) => (rest -= each.dims[axis]!) < 0)!
      return elementAt(part, index.with(axis, rest + part.dims[axis]!))
    }
    return constant(dims, parts.every(({ data }) => data) ? at : undefined, parts[0]!.integer)
  }
  const make = (): Arrangement => {
    const order = lead.arrange().storageOrder()
    const arranged = parts.map(
      (part) => part.feature?.arrange() ?? newInput(builder, part.dims, order),
    )
    return Arrangement.concat(arranged, axis, lead.arrange())
  }
  return { dims, feature: new Feature(make, lead.computed, {}, features) }
}

function newInput(builder: NetworkBuilder, dims: readonly number[], order: number[]): Arrangement {
  return Arrangement.of(builder.newInput(order.map((axis) => dims[axis]!))).transposeBack(order)
}

/** A tensor that no layer writes. */
export function inputValue(builder: NetworkBuilder, dims: readonly number[], hints?: Hints): Value {
  if (product(checkedDims(dims)) === 0) return constant(dims)
  return written(Arrangement.of(builder.newInput(dims)), false, hints)
}

/** What a layer reads. Where that is a constant, it is read as an input of the network. */
export function findArrangement(value: Value, builder: NetworkBuilder): Arrangement {
  const { feature } = value.feature ? value : inputValue(builder, value.dims)
  if (!feature) throw new InputError(`Its input ${listed(value.dims)} is empty.`)
  return feature.arrange()
}
