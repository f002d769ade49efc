import type { SchemeSettings } from './schemes'

export type SchemePart =
  'planner' | 'halo' | 'layout' | 'mapping' | 'buffering' | 'fusion' | 'residency'

/** A scheme after one more of its parts was changed. */
export interface Change {
  readonly part: SchemePart
  readonly scheme: SchemeSettings
}

/** The halo is an option of the planner, and stays as it was until its own turn. */
function plannerAlone(
  from: SchemeSettings,
  { planner }: SchemeSettings,
): SchemeSettings['planner'] {
  const { halo } = from.planner
  return halo === undefined || planner.halo === undefined ? planner : { ...planner, halo }
}

/** The way from one scheme to another, in the order of the pipeline. Parts that are alike are no step. */
export function changesBetween(
  from: SchemeSettings,
  to: SchemeSettings,
  mappingOnly: boolean,
): Change[] {
  const all: [SchemePart, Partial<SchemeSettings>][] = [
    ['planner', { planner: plannerAlone(from, to) }],
    ['halo', { planner: to.planner }],
    ['fusion', { fusion: to.fusion }],
    ['residency', { residency: to.residency }],
    ['layout', { layout: to.layout }],
    ['mapping', { mapping: to.mapping }],
    ['buffering', { doubleBuffer: to.doubleBuffer }],
  ]
  if (mappingOnly) return [{ part: 'mapping', scheme: to }]
  const changes: Change[] = []
  let before = from
  for (const [part, change] of all) {
    const scheme = { ...before, ...change }
    if (JSON.stringify(scheme) !== JSON.stringify(before)) changes.push({ part, scheme })
    before = scheme
  }
  return changes
}
