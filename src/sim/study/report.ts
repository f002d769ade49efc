import { z } from 'zod'
import { parseYaml } from '../base/yaml'
import type { Findings, NumberCell, Study } from './study'

const FILES = import.meta.glob<string>('../../../resources/claims/*.yaml', {
  query: '?raw',
  import: 'default',
  eager: true,
})

const KINDS = ['exact', 'close', 'trend', 'needs-input', 'quoted'] as const
const CLOSE_TOLERANCE = 0.1

/** Claims that share their subject and their reason. A value keeps its printed digits. */
const GROUPS = z.array(
  z.strictObject({
    what: z.string(),
    unit: z.string(),
    kind: z.enum(KINDS),
    why: z.string(),
    values: z.record(z.string(), z.string()),
  }),
)

export interface Claim {
  readonly id: string
  readonly kind: (typeof KINDS)[number]
  readonly what: string
  readonly unit: string
  readonly paper: number
  readonly ours: number | null
  readonly difference: number | null
  /** Whether ours equals the paper's value: to the printed digit for an `exact` claim, and otherwise within 10%. */
  readonly agrees: boolean | null
  readonly why: string
}

export interface StudyReport extends Omit<Findings, 'values'> {
  readonly study: string
  readonly citation: string
  readonly claims: readonly Claim[]
}

function isInAgreement(kind: Claim['kind'], printed: string, ours: number): boolean {
  const rounds = ours.toFixed(printed.split('.')[1]?.length ?? 0) === printed
  if (kind === 'exact' || (rounds && Number(printed) === 0)) return rounds
  return Math.abs(ours - Number(printed)) <= CLOSE_TOLERANCE * Math.abs(Number(printed))
}

/** Compares a study's values with the paper's. No other code reads the printed values. */
export function buildStudyReport(
  { name, citation }: Study,
  { values, ...findings }: Findings,
): StudyReport {
  const file = `${name}.yaml`
  const groups = GROUPS.parse(parseYaml(FILES[`../../../resources/claims/${file}`]!, file).value)
  const claims = groups.flatMap(({ values: printed, ...group }) =>
    Object.entries(printed).map(([key, digits]): Claim => {
      const paper = Number(digits)
      const ours = group.kind === 'quoted' ? null : (values[key] ?? null)
      const compared =
        ours === null
          ? { difference: null, agrees: null }
          : { difference: ours - paper, agrees: isInAgreement(group.kind, digits, ours) }
      return { id: `${name}.${key}`, ...group, paper, ours, ...compared }
    }),
  )
  const differences = new Map(claims.map(({ id, difference }) => [id, difference ?? undefined]))
  const withResidual = (entry: string | NumberCell): string | NumberCell =>
    typeof entry === 'string'
      ? entry
      : { ...entry, residual: differences.get(`${name}.${entry.claim}`) }
  const tables = findings.tables.map((table) => ({
    ...table,
    rows: table.rows.map((row) => row.map(withResidual)),
  }))
  return { study: name, citation, claims, ...findings, tables }
}
