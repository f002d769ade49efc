import { grouped } from '../../sim/base/math'
import type { Unit } from '../../sim/run/metrics'

/** How to show values of a unit: divided by `divisor`, and called `name`. */
export interface Scale {
  readonly divisor: number
  readonly name: string
}

/** Each name is a thousand times the one before. */
const LADDERS: Record<Exclude<Unit, 'fraction'>, readonly string[]> = {
  count: ['', 'thousands', 'millions', 'billions', 'trillions'],
  bytes: ['B', 'kB', 'MB', 'GB', 'TB'],
  ratio: [''],
  'GB/s': ['GB/s'],
  µs: ['µs', 'ms', 's'],
  pJ: ['pJ', 'nJ', 'µJ', 'mJ', 'J'],
  'pJ·µs': ['aJ·s', 'fJ·s', 'pJ·s', 'nJ·s', 'µJ·s', 'mJ·s', 'J·s'],
}

/** The scale that suits values up to `largest`. */
export function chooseScale(unit: Unit, largest: number): Scale {
  if (unit === 'fraction') return { divisor: 0.01, name: '%' }
  const ladder = LADDERS[unit]
  const step = Math.min(ladder.length - 1, Math.floor(Math.log10(Math.max(1, largest)) / 3))
  return { divisor: 1000 ** step, name: ladder[step]! }
}

export function significant(value: number, digits: number): string {
  return value.toLocaleString('en-US', {
    minimumSignificantDigits: value === 0 ? 1 : digits,
    maximumSignificantDigits: digits,
  })
}

/** A value with its unit: counts in full, and the rest to four digits. */
export function formatValue(value: number | null | undefined, unit: Unit): string {
  if (value === null || value === undefined) return 'n/a'
  if (unit === 'count') return grouped(value)
  if (unit === 'ratio') return significant(value, 4)
  const { divisor, name } = chooseScale(unit, value)
  if (unit === 'fraction') return `${(value / divisor).toFixed(1)}%`
  return `${name === 'B' ? grouped(value) : significant(value / divisor, 4)} ${name}`
}

/** A difference of two values, with its sign. That of two shares is in percentage points. */
export function formatDifference(value: number | null, unit: Unit): string {
  if (value === null) return 'n/a'
  const size = formatValue(Math.abs(value), unit).replace('%', ' points')
  return /[1-9]/.test(size) ? `${value < 0 ? '-' : '+'}${size}` : size
}

/** A change as a share of where it started, which is not finite if that was 0. */
export function formatSignedPercent(share: number): string {
  if (!Number.isFinite(share)) return share ? 'from 0' : '0%'
  return share.toLocaleString('en-US', {
    style: 'percent',
    signDisplay: 'exceptZero',
    minimumFractionDigits: 1,
  })
}

/** A time that is left, as roughly as it is known. */
export function formatTimeLeft(seconds: number): string {
  const [value, unit] =
    seconds < 90 ? [seconds, 's'] : seconds < 5400 ? [seconds / 60, 'min'] : [seconds / 3600, 'h']
  return `about ${Math.ceil(value)} ${unit} left`
}
