import { ceilDiv } from '../base/math'
import { type Tensor, TENSORS } from '../workload/tensor'
import type { SpatialAxis } from './axis'
import type { Nest } from './nest'

/** The MACs that use each element of a tensor. */
export function reuseFactors({ extents, rows, columns, taps }: Nest): Record<Tensor, number> {
  const overlap = ({ window }: SpatialAxis): number => ceilDiv(window.kernel, window.stride)
  return {
    input: overlap(rows) * overlap(columns) * extents.filters,
    weight: extents.images * extents.rows * extents.columns,
    output: taps * extents.channels,
  }
}

/** The tensors from most to least reused. */
export function reusePriority(nest: Nest): Tensor[] {
  const factors = reuseFactors(nest)
  return TENSORS.toSorted((a, b) => factors[b] - factors[a])
}
