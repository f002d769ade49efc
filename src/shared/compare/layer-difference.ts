import { formatSignedPercent } from '../text/units'

/** How far one value lies over another. Both are `null` unless there are two values. */
export interface Difference {
  readonly absolute: number | null
  /** As a share of the other. `null` for a rise from 0. */
  readonly relative: number | null
}

export function subtract(value: number | null, base: number | null): Difference {
  if (value === null || base === null) return { absolute: null, relative: null }
  const absolute = value - base
  if (absolute === 0) return { absolute, relative: 0 }
  return { absolute, relative: base === 0 ? null : absolute / base }
}

export function formatRelative({ absolute, relative }: Difference): string {
  return absolute === null ? 'n/a' : formatSignedPercent(relative ?? Infinity)
}
