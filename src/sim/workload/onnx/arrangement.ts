import { invertPermutation, product } from '../../base/math'
import { checkOrder, concat, type Operand, reshape, slice, transpose } from '../operand'
import type { Selection, View } from '../view'

/** Part of an axis: so many indices, each this many elements of the view after the last. */
interface Factor {
  readonly size: number
  readonly stride: number
}

/**
 * An ONNX tensor's axes over a view. Exporters transpose and reshape back and forth, so both are
 * only noted here, and a step enters the view when what is left of them is read.
 */
export class Arrangement {
  private constructor(
    private readonly view: View,
    /** The factors of each axis, most significant first. */
    private readonly axes: readonly (readonly Factor[])[],
  ) {}

  static of({ view, dims }: Operand): Arrangement {
    return new Arrangement(
      view,
      dims.map((size, axis) => [{ size, stride: product(dims.slice(axis + 1)) }]),
    )
  }

  static concat(parts: readonly Arrangement[], axis: number, lead: Arrangement): Arrangement {
    const order = lead.storageOrder()
    const operands = parts.map((part) => part.transpose(order).operand())
    return Arrangement.of(concat(operands, order.indexOf(axis))).transposeBack(order)
  }

  get dims(): number[] {
    return this.axes.map((factors) => product(factors.map(({ size }) => size)))
  }

  /** The axes from outermost to innermost in the view. */
  storageOrder(): number[] {
    let place = Number.MAX_SAFE_INTEGER
    // An axis of size 1 ties with the one outside it, or has no factor and stays behind its neighbour.
    const places = this.axes.map((factors) => {
      const minor = factors.at(-1)
      return (place = minor ? minor.stride - (minor.size === 1 ? 0.5 : 0) : place)
    })
    return [...places.keys()].sort((a, b) => places[b]! - places[a]!)
  }

  transpose(order: readonly number[]): Arrangement {
    checkOrder(order, this.axes.length)
    return new Arrangement(
      this.view,
      order.map((axis) => this.axes[axis]!),
    )
  }

  transposeBack(order: readonly number[]): Arrangement {
    return this.transpose(invertPermutation(order))
  }

  reshape(dims: readonly number[]): Arrangement {
    if (dims.join() === this.dims.join()) return this
    const rest = this.axes.flat().filter(({ size }) => size > 1)
    const axes: Factor[][] = []
    for (let wanted of dims) {
      const factors: Factor[] = []
      while (wanted > 1) {
        const { size, stride } = rest.shift()!
        if (Math.max(size, wanted) % Math.min(size, wanted) !== 0) {
          return Arrangement.of(reshape(this.operand(), dims))
        }
        const taken = Math.min(size, wanted)
        factors.push({ size: taken, stride: stride * (size / taken) })
        if (taken < size) rest.unshift({ size: size / taken, stride })
        wanted /= taken
      }
      axes.push(factors)
    }
    return new Arrangement(this.view, axes)
  }

  slice(axis: number, selection: Selection): Arrangement {
    const order = this.storageOrder()
    const sliced = slice(this.transpose(order).operand(), order.indexOf(axis), selection)
    return Arrangement.of(sliced).transposeBack(order)
  }

  /** For a reader to whom the order along one axis makes no difference. */
  unordered(axis: number): Arrangement {
    const factors = this.axes[axis]!.toSorted((a, b) => b.stride - a.stride)
    return new Arrangement(this.view, this.axes.with(axis, factors))
  }

  operand(): Operand {
    const factors = this.axes.flat()
    const stored = factors.toSorted((a, b) => b.stride - a.stride)
    const { view } = transpose(
      { view: this.view, dims: stored.map(({ size }) => size) },
      factors.map((factor) => stored.indexOf(factor)),
    )
    return { view, dims: this.dims }
  }
}
