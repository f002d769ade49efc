import type { Claim } from '../../sim/study/report'
import type { NumberCell } from '../../sim/study/study'

function addSign(text: string, value: number): string {
  return value > 0 ? `+${text}` : text
}

function formatDigits(value: number | null, most = 4): string {
  if (value === null) return 'n/a'
  const tiny = value !== 0 && Math.abs(value) < 1e-6
  return tiny
    ? value.toExponential(2)
    : value.toLocaleString(
        'en-US',
        Math.abs(value) >= 1e4 ? {} : { maximumSignificantDigits: most },
      )
}

/** A table's value, and in brackets how far it lies above the printed one. */
export function describeCell(entry: string | NumberCell): string {
  if (typeof entry === 'string') return entry
  const { value, decimals, residual } = entry
  const fixed = (number: number): string =>
    number.toLocaleString('en-US', {
      signDisplay: 'negative',
      minimumFractionDigits: decimals,
      maximumFractionDigits: decimals,
    })
  return residual === undefined
    ? fixed(value)
    : `${fixed(value)} (${addSign(fixed(residual), residual)})`
}

export const VERDICTS = ['agrees', 'differs', 'no value', 'paper only'] as const

export function judgeClaim({ kind, agrees }: Claim): (typeof VERDICTS)[number] {
  if (agrees === null) return kind === 'quoted' ? 'paper only' : 'no value'
  return agrees ? 'agrees' : 'differs'
}

export const CLAIM_HEADER = ['Unit', 'Paper', 'Ours', 'Difference']

export function claimCells({ unit, paper, ours, difference }: Claim): string[] {
  return [
    unit,
    formatDigits(paper),
    formatDigits(ours),
    addSign(formatDigits(difference, 3), difference ?? 0),
  ]
}

export function describeClaims(claims: readonly Claim[]): string {
  const counts = VERDICTS.map(
    (verdict) => `${verdict}: ${claims.filter((claim) => judgeClaim(claim) === verdict).length}`,
  )
  return `${claims.length} claims (${counts.join(', ')}). A claim agrees within 10%, or an exact one to the printed digit.`
}
