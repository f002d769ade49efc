import { parseYaml } from '../../sim/base/yaml'
import type { SchemeSpec } from '../../sim/experiment/schemes'
import type { BitMatrix } from '../../sim/mapping/matrix'

/** What the form says about schemes. */
export interface SchemeChoice {
  readonly names: string[]
  /** For dream-online; empty for its default. */
  readonly window: number | string
  /** For nnamc on a trace, as YAML. */
  readonly regions: string
  readonly own: { readonly file: File; readonly matrix: BitMatrix } | null
  readonly plans: { readonly file: File; readonly scheme: SchemeSpec } | null
  /** For best. Left out, they are the usual ones. */
  readonly objective?: string | undefined
  readonly effort?: string | undefined
}

export const DEFAULT_SCHEMES: SchemeChoice = {
  names: ['romanet', 'smartshuttle'],
  window: '',
  regions: '',
  own: null,
  plans: null,
}

/** The schemes as an experiment lists them. */
export function schemesOf({
  names,
  window,
  regions,
  own,
  plans,
  objective,
  effort,
}: SchemeChoice): unknown[] {
  const bundled = names.map((name) => {
    if (name === 'best' && (objective ?? effort)) return { name, objective, effort }
    if (name === 'dream-online' && window !== '') return { name, mapping: { window } }
    if (name !== 'nnamc' || !regions.trim()) return name
    return { name, mapping: { regions: parseYaml(regions, 'Regions').value } }
  })
  const mapped = own ? [{ name: own.file.name, mapping: { name: 'matrix', ...own.matrix } }] : []
  return [...bundled, ...mapped, ...(plans ? [plans.scheme] : [])]
}
