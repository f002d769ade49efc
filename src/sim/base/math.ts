export function ceilDiv(value: number, divisor: number): number {
  return Math.ceil(value / divisor)
}

/** The least power of two that is at least `value`, and at least 1. */
export function ceilPowerOfTwo(value: number): number {
  return 2 ** Math.max(0, Math.ceil(Math.log2(value)))
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0)
}

/** 0 for no values. */
export function mean(values: readonly number[]): number {
  return sum(values) / Math.max(1, values.length)
}

/** Pearson's r, or `null` for fewer than three pairs or a constant. */
export function correlation(xs: readonly number[], ys: readonly number[]): number | null {
  const spread = (a: readonly number[], b: readonly number[]): number => {
    const middleA = mean(a)
    const middleB = mean(b)
    return sum(a.map((value, index) => (value - middleA) * (b[index]! - middleB)))
  }
  const defined = xs.length >= 3 && new Set(xs).size > 1 && new Set(ys).size > 1
  return defined ? spread(xs, ys) / Math.sqrt(spread(xs, xs) * spread(ys, ys)) : null
}

export function product(values: readonly number[]): number {
  return values.reduce((total, value) => total * value, 1)
}

/** The permutation that undoes `order`. */
export function invertPermutation(order: readonly number[]): number[] {
  return order.map((_, index) => order.indexOf(index))
}

export function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b)
}

/** The largest whole number from 1 to `limit` that `holds`, or 0. It must hold for all below it. */
export function largestWhere(limit: number, holds: (value: number) => boolean): number {
  if (holds(limit)) return limit
  let good = 0
  let bad = limit
  while (bad - good > 1) {
    const middle = Math.floor((good + bad) / 2)
    if (holds(middle)) good = middle
    else bad = middle
  }
  return good
}

/** A whole number with thousands separators, the same in every locale. */
export function grouped(value: number): string {
  return String(Math.round(value)).replace(/\B(?=(\d{3})+$)/g, ',')
}
