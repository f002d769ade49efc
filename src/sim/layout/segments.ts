/** Neighbouring axes of two shapes that hold the same elements, as ranges of their indices. */
export interface Segment {
  readonly from: readonly number[]
  readonly to: readonly number[]
}

/**
 * Cuts a reshape into the smallest parts that do not affect each other: [6, 4, 5] to [2, 12, 5] is
 * [6, 4] to [2, 12], and [5] to [5]. Axes of size 1 are in none.
 */
export function listSegments(from: readonly number[], to: readonly number[]): Segment[] {
  const real = (dims: readonly number[]): number[] => [...dims.keys()].filter((i) => dims[i]! > 1)
  const sources = real(from)
  const targets = real(to)
  const segments: Segment[] = []
  while (sources.length > 0) {
    const segment = { from: [] as number[], to: [] as number[] }
    let have = 1
    let want = 1
    do {
      const axis = have <= want ? sources.shift() : targets.shift()
      if (axis === undefined) throw new Error(`[${from.join()}] is no reshape of [${to.join()}].`)
      if (have <= want) {
        segment.from.push(axis)
        have *= from[axis]!
      } else {
        segment.to.push(axis)
        want *= to[axis]!
      }
    } while (have !== want)
    segments.push(segment)
  }
  return segments
}
