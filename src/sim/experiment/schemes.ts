import { z } from 'zod'
import { atField, FieldError } from '../base/errors'
import { about } from '../base/form'
import type { Part } from '../base/part'
import { choice, expecting, fields, flag, named, text, validate } from '../base/schema'
import { findMapping, LAYOUTS, PLANNERS, SCHEMES } from '../methods'
import { BEST } from '../methods/best/planner'
import { type Effort, EFFORTS, type Objective, OBJECTIVES } from '../methods/best/goal'
import { DEFAULT_PARTS, type NamedScheme, type PartNames } from '../methods/method'
import {
  type Across,
  type PlannerTraits,
  type Switch,
  SWITCHES,
  USUAL_TRAITS,
} from '../plan/planning/planner'

export { BEST, DEFAULT_PARTS, type NamedScheme, SCHEMES, type Switch, SWITCHES }

/** The names of the bundled schemes. Plugins join the registry later, and are not among them. */
export const BUNDLED_SCHEMES: readonly string[] = SCHEMES.names

/**
 * A part's name and its options. Without a name, the options apply to the part that the scheme
 * already has.
 */
const PART = named('name', z.looseObject({ name: text(4096).optional() }, expecting('a name')))

/**
 * The settings of a search. An experiment gives them for all its schemes, and a scheme for itself.
 */
export const SEARCH_FIELDS = {
  objective: about(
    choice(OBJECTIVES).optional(),
    'Objective',
    'What best and tuned schemes minimise: edp, or latency for a trace.',
  ),
  effort: about(choice(EFFORTS).optional(), 'Effort', 'How far best searches; normal if left out.'),
}

/** Whether a scheme is tuned. An experiment's value holds for each scheme that gives none. */
export const TUNED = about(
  flag().optional(),
  'Tuned',
  'Tries fusion, residency and double buffers where they are not set, and keeps the best.',
)

/** A scheme as an experiment gives it: a bundled one, with any part replaced. */
export const SCHEME_SPEC = named(
  'name',
  fields({
    name: text(),
    preset: text().optional(),
    planner: PART.optional(),
    layout: PART.optional(),
    mapping: PART.optional(),
    doubleBuffer: about(
      flag().optional(),
      'Double buffers',
      'Half of each buffer loads while the other is used.',
    ),
    fusion: about(flag().optional(), 'Fusion', 'Pooling and additions join the layer before.'),
    residency: about(
      flag().optional(),
      'Residency',
      'Maps stay on chip between layers, where they fit.',
    ),
    tuned: TUNED,
    ...SEARCH_FIELDS,
  }),
)

export type PartSettings = { readonly name: string } & Readonly<Record<string, unknown>>

/** What a scheme is made of, with every option filled in. */
export interface SchemeSettings extends Across {
  readonly planner: PartSettings
  readonly layout: PartSettings
  readonly mapping: PartSettings
  readonly doubleBuffer: boolean
  /** Only if a part is `best`. The objective is absent until the workload is known. */
  readonly search?:
    { readonly objective?: Objective | undefined; readonly effort: Effort } | undefined
  /** Only if there are switches to try. The objective is absent until the workload is known. */
  readonly tuned?:
    { readonly objective?: Objective | undefined; readonly switches: readonly Switch[] } | undefined
}

export function searches({
  planner,
  layout,
  mapping,
}: Pick<SchemeSettings, keyof PartNames>): boolean {
  return [planner, layout, mapping].some(({ name }) => name === BEST)
}

/** What a scheme's planner declares. A plugin declares nothing, and so need not be loaded. */
export function readPlannerTraits({ planner }: Pick<SchemeSettings, 'planner'>): PlannerTraits {
  return PLANNERS.find(planner.name)?.readTraits(planner) ?? USUAL_TRAITS
}

export function canBeTuned(scheme: Pick<SchemeSettings, 'planner'>): boolean {
  return readPlannerTraits(scheme).tunable
}

export type SchemeSpec = z.infer<typeof SCHEME_SPEC>

export function resolveScheme(
  spec: SchemeSpec,
  usual: Pick<SchemeSpec, 'objective' | 'effort' | 'tuned'> = {},
): {
  name: string
  settings: SchemeSettings
} {
  const { name, preset, tuned = usual.tuned, ...changes } = spec
  const bundled = SCHEMES.find(name)
  // A bare name must be a bundled one, or a typo would quietly run the default scheme.
  if (preset === undefined && Object.keys(changes).length === 0) SCHEMES.get(name)
  const base = preset === undefined ? bundled : atField(['preset'], () => SCHEMES.get(preset))
  if (bundled && base !== bundled) {
    throw new FieldError(['name'], `"${name}" is a bundled scheme. Give this one another name.`)
  }
  const part = <Stage>(key: keyof PartNames, find: (name: string) => Part<Stage>): PartSettings =>
    atField([key], () => {
      const { name = (base ?? DEFAULT_PARTS)[key], module, ...options } = spec[key] ?? {}
      if (name.toLowerCase() === BEST) return { name: BEST, ...validate(fields({}), options) }
      const found = find(name)
      const defaults = key === 'layout' && found.name === base?.layout ? base.layoutOptions : {}
      return {
        name: found.name,
        ...validate(found.options, { ...defaults, ...options }),
        ...(found.module && { module: found.module }),
      }
    })
  const parts = {
    planner: part('planner', (name) => PLANNERS.get(name)),
    layout: part('layout', (name) => LAYOUTS.get(name)),
    mapping: part('mapping', findMapping),
  }
  if (spec.objective && !searches(parts) && tuned === undefined) {
    throw new FieldError(
      ['objective'],
      `Only a scheme with a part named ${BEST} has an objective, or one that is tuned.`,
    )
  }
  if (spec.effort && !searches(parts))
    throw new FieldError(['effort'], `Only a scheme with a part named ${BEST} has an effort.`)
  const switches =
    tuned && canBeTuned(parts) ? SWITCHES.filter((key) => spec[key] === undefined) : []
  const { objective = usual.objective, effort = usual.effort ?? 'normal' } = spec
  return {
    name: bundled?.name ?? name,
    settings: {
      ...parts,
      ...(searches(parts) && { search: { objective, effort } }),
      ...(switches.length > 0 && { tuned: { objective, switches } }),
      doubleBuffer: spec.doubleBuffer ?? false,
      ...(spec.fusion !== undefined && { fusion: spec.fusion }),
      ...(spec.residency !== undefined && { residency: spec.residency }),
    },
  }
}
