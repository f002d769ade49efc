import { readPlannerTraits, type SchemeSettings, searches } from '../experiment/schemes'
import { readSwitches } from '../experiment/switches'

export type SchemePart =
  'planner' | 'halo' | 'layout' | 'mapping' | 'buffering' | 'fusion' | 'residency'

/** A scheme after one more of its parts was changed. */
export interface Change {
  readonly part: SchemePart
  readonly scheme: SchemeSettings
}

/** The new planner with the old halo option, as the halo is a step of its own. */
function plannerAlone(
  from: SchemeSettings,
  { planner }: SchemeSettings,
): SchemeSettings['planner'] {
  const { halo } = from.planner
  return halo === undefined || planner.halo === undefined ? planner : { ...planner, halo }
}

/** Whether a scheme fuses, or keeps maps on chip. */
export function allows(scheme: SchemeSettings, what: 'fusion' | 'residency'): boolean {
  return readSwitches(scheme)[what]
}

/**
 * Keeps fusion and residency as they were where the new planner has other defaults, as each is a
 * step of its own.
 */
function acrossAsBefore(from: SchemeSettings, to: SchemeSettings): Partial<SchemeSettings> {
  if ([from, to].some((scheme) => readPlannerTraits(scheme).hasFixedPlans)) return {}
  const moved = { ...from, planner: to.planner }
  const changed = (['fusion', 'residency'] as const).filter(
    (what) => allows(moved, what) !== allows(from, what),
  )
  return Object.fromEntries(changed.map((what) => [what, allows(from, what)]))
}

/** A switch that is set to its planner's default is the same as one that is left out. */
function fingerprint(scheme: SchemeSettings): string {
  const { planner, layout, mapping, search } = scheme
  return JSON.stringify([planner, layout, mapping, search, readSwitches(scheme)])
}

/**
 * The steps that change one scheme into another, a part at a time and in the order of the pipeline.
 * A part that is the same in both is no step.
 */
export function changesBetween(
  from: SchemeSettings,
  to: SchemeSettings,
  mappingOnly: boolean,
): Change[] {
  if (mappingOnly) return [{ part: 'mapping', scheme: to }]
  const all: [SchemePart, Partial<SchemeSettings>][] = [
    [
      'planner',
      {
        planner: plannerAlone(from, to),
        ...acrossAsBefore(from, to),
        search: to.search ?? from.search,
      },
    ],
    ['halo', { planner: to.planner }],
    ['fusion', { fusion: to.fusion }],
    ['residency', { residency: to.residency }],
    ['layout', { layout: to.layout }],
    ['mapping', { mapping: to.mapping }],
    ['buffering', { doubleBuffer: to.doubleBuffer }],
  ]
  const changes: Change[] = []
  let before = from
  for (const [part, change] of all) {
    const next = { ...before, ...change }
    const scheme = { ...next, search: searches(next) ? (next.search ?? to.search) : undefined }
    if (fingerprint(scheme) !== fingerprint(before)) changes.push({ part, scheme })
    before = scheme
  }
  return changes
}
