import { SCHEMES } from '../../sim/experiment/schemes'

/** Okabe and Ito's colours with a grey, and then Paul Tol's muted ones. Both suit colour-blind readers. */
export const COLORS = [
  '#0072B2',
  '#E69F00',
  '#009E73',
  '#CC79A7',
  '#56B4E9',
  '#D55E00',
  '#F0E442',
  '#999999',
  '#332288',
  '#882255',
  '#117733',
  '#AA4499',
  '#DDCC77',
  '#44AA99',
  '#CC6677',
  '#999933',
  '#88CCEE',
] as const

/** Hatching tells the schemes apart in greyscale. */
const HATCHES = ['none', 'rising', 'falling', 'level', 'dots'] as const
export type Hatch = (typeof HATCHES)[number]

export interface Look {
  readonly color: string
  readonly hatch: Hatch
}

/** A bundled scheme looks the same everywhere. The others take the looks that are left. */
export function looksOf(schemes: readonly string[]): Map<string, Look> {
  const taken = new Set(schemes.map((scheme) => SCHEMES.names.indexOf(scheme)))
  const first = schemes.some((name) => SCHEMES.names.includes(name)) ? SCHEMES.entries.length : 0
  // Past the end of the palette, the colours of bundled schemes that are not shown come first.
  const spare = COLORS.map((_, index) => (first + index) % COLORS.length).filter(
    (slot) => !taken.has(slot),
  )
  let next = 0
  return new Map(
    [...new Set(schemes)].map((scheme) => {
      const bundled = SCHEMES.names.indexOf(scheme)
      const slot = bundled >= 0 ? bundled : (spare[next++] ?? next)
      return [
        scheme,
        { color: COLORS[slot % COLORS.length]!, hatch: HATCHES[slot % HATCHES.length]! },
      ]
    }),
  )
}
