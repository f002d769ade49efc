import { BUNDLED_SCHEMES } from '../../sim/experiment/schemes'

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
  '#994455',
] as const

/** For the user's own schemes: from Tol's light, bright and medium-contrast sets. */
const OWN_COLORS = [
  '#77AADD',
  '#EE8866',
  '#BBCC33',
  '#AA3377',
  '#99DDFF',
  '#FFAABB',
  '#997700',
  '#004488',
  '#228833',
]

/** Hatching and markers tell the series apart in greyscale. */
export const HATCHES = [
  'none',
  'rising',
  'falling',
  'level',
  'dots',
  'upright',
  'steep',
  'dashes',
] as const
export const MARKERS = [
  'circle',
  'triangle',
  'diamond',
  'square',
  'wedge',
  'plus',
  'star',
  'hourglass',
] as const
export type Hatch = (typeof HATCHES)[number]

export interface Look {
  readonly color: string
  readonly hatch: Hatch
  readonly marker: (typeof MARKERS)[number]
}

interface NumberedScheme {
  readonly scheme: string
  /** `null` for a bundled one. */
  readonly schemeNumber: number | null
}

/** Whether no scheme with one of the `taken` numbers has this number's colour. */
export function isLookFree(number: number, taken: readonly number[]): boolean {
  return taken.every((other) => (other - number) % OWN_COLORS.length !== 0)
}

/** The number for a new scheme: the first with a colour of its own or, once there is none, the first that is not taken. */
export function chooseSchemeNumber(taken: readonly number[]): number {
  for (let number = 1; number <= OWN_COLORS.length; number++)
    if (isLookFree(number, taken)) return number
  const all = new Set(taken)
  let number = 1
  while (all.has(number)) number++
  return number
}

/** Schemes of different projects may have the same number. The later one then gets another. */
function separateNumbers(numbers: Map<string, number | null>): void {
  const seen = new Set<number>()
  for (const [name, number] of numbers) {
    if (number === null) continue
    if (seen.has(number))
      numbers.set(name, chooseSchemeNumber([...numbers.values()].filter((each) => each !== null)))
    seen.add(number)
  }
}

/**
 * Gives each series a colour, a hatching and a marker. A scheme has one colour throughout a project: a bundled one
 * by its name, and any other by its number. Other names take the colours that are left. Each keeps its usual
 * hatching and marker too, unless an earlier series has those.
 */
export function assignLooks(series: readonly (string | NumberedScheme)[]): Map<string, Look> {
  const numbers = new Map(
    series.map((each) =>
      typeof each === 'string' ? [each, null] : [each.scheme, each.schemeNumber],
    ),
  )
  separateNumbers(numbers)
  const spare = [...COLORS.keys()].filter((slot) => !numbers.has(BUNDLED_SCHEMES[slot]!))
  const patterns = new Set<number>()
  let next = 0
  return new Map(
    [...numbers].map(([name, number]) => {
      const bundled = BUNDLED_SCHEMES.indexOf(name)
      const slot = number ?? (bundled >= 0 ? bundled : (spare[next++] ?? next))
      let pattern = slot % HATCHES.length
      if (patterns.size === HATCHES.length) patterns.clear()
      while (patterns.has(pattern)) pattern = (pattern + 1) % HATCHES.length
      patterns.add(pattern)
      const color =
        number === null
          ? COLORS[slot % COLORS.length]!
          : OWN_COLORS[(number - 1) % OWN_COLORS.length]!
      return [name, { color, hatch: HATCHES[pattern]!, marker: MARKERS[pattern]! }]
    }),
  )
}
