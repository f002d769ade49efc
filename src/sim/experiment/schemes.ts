import { z } from 'zod'
import { CITATIONS } from '../methods/citations'
import { atField, FieldError } from '../base/errors'
import { about } from '../base/form'
import type { Part } from '../base/part'
import { type Entry, Registry } from '../base/registry'
import { choice, expecting, fields, flag, named, text, validate } from '../base/schema'
import { LAYOUTS } from '../methods/layouts'
import { findMapping } from '../methods/mappings'
import type { Across } from '../plan/planning/plan-network'
import { PLANNERS } from '../methods/planners'
import { type Effort, EFFORTS, type Objective, OBJECTIVES } from '../methods/best/goal'

interface Parts {
  readonly planner: string
  readonly layout: string
  readonly mapping: string
}

export interface NamedScheme extends Entry, Parts {
  readonly citation: string | null
  /** Where it departs from the defaults of its layout. */
  readonly layoutOptions?: Readonly<Record<string, unknown>>
}

/** In the place of a part, it asks for a search. */
export const BEST = 'best'

export const DEFAULT_PARTS: Parts = { planner: 'romanet', layout: 'tile', mapping: 'interleaved' }
/** ROMANet's baseline fills a bank before the next. */
const BANK_BY_BANK = 'bank:row:column:bankgroup:channel'

/** The scheme that is a mapping, over the default planner and layout. */
function ofMapping(name: string, description?: string): NamedScheme {
  const mapping = findMapping(name)
  const { citation } = mapping
  return {
    ...DEFAULT_PARTS,
    name,
    description: description ?? mapping.description,
    citation,
    mapping: name,
  }
}

export const SCHEMES = new Registry<NamedScheme>('scheme', [
  {
    ...DEFAULT_PARTS,
    name: 'romanet',
    description:
      'Searches tiles under six loop nests, reuses halos, and spreads rows over the banks.',
    citation: CITATIONS.romanet,
    mapping: 'romanet',
  },
  {
    ...DEFAULT_PARTS,
    name: 'smartshuttle',
    description:
      "ROMANet's baseline, reconstructed: greedy tiles, filters first, under two loop nests.",
    citation: CITATIONS.smartshuttle,
    planner: 'smartshuttle',
    mapping: BANK_BY_BANK,
  },
  {
    ...DEFAULT_PARTS,
    name: 'smartshuttle-searched',
    description: "The same baseline, given ROMANet's tile search.",
    citation: CITATIONS.smartshuttle,
    planner: 'smartshuttle-searched',
    mapping: BANK_BY_BANK,
  },
  ofMapping('rbc', 'The mapping row, bank, column, for traces and networks alike.'),
  ofMapping('brc', 'The mapping bank, row, column, for traces and networks alike.'),
  ...['xor', 'minimalist', 'bit-reversal', 'dream', 'dream-online'].map((name) => ofMapping(name)),
  { ...ofMapping('nnamc'), layout: 'nnamc' },
  {
    name: 'dasc',
    description: 'Tiles in closed form, stores block-sparse streams, and interleaves bank groups.',
    citation: CITATIONS.dasc,
    planner: 'dasc',
    layout: 'dasc',
    mapping: 'dasc',
  },
  {
    name: 'drmap',
    description:
      "DASC's baseline, reconstructed: a word for each flag, and one bank group at a time.",
    citation: CITATIONS.drmap,
    planner: 'drmap',
    layout: 'drmap',
    mapping: 'drmap',
  },
  {
    name: 'drmaps',
    description: 'The same baseline with its flags packed as bits.',
    citation: CITATIONS.dasc,
    planner: 'drmap',
    layout: 'drmaps',
    mapping: 'drmap',
  },
  {
    ...DEFAULT_PARTS,
    name: 'deepopt',
    description: 'Takes the best of five loop orders for each layer, and streams its operands.',
    citation: CITATIONS.deepopt,
    planner: 'deepopt',
  },
  {
    ...DEFAULT_PARTS,
    name: 'rolling',
    description:
      'Splits the banks anew for each layer, and refills them as rings while the array computes.',
    citation: CITATIONS.rolling,
    planner: 'rolling',
    layout: 'rows',
    layoutOptions: { padded: true },
  },
  {
    ...DEFAULT_PARTS,
    name: 'autoopt',
    description:
      'Searches 24 ways to use row-wise buffers, keeps maps on chip, and fuses pooling and additions.',
    citation: CITATIONS.autoopt,
    planner: 'autoopt',
    layout: 'rows',
  },
  {
    name: BEST,
    description:
      "Searches plan, layout and mapping together, with the papers' schemes among its finalists.",
    citation: null,
    planner: BEST,
    layout: BEST,
    mapping: BEST,
  },
])

/** Without the plugins, which join the registry later. */
export const BUNDLED_SCHEMES: readonly string[] = SCHEMES.names

/** A part's name beside its options. Without a name, they go to the part that the scheme has. */
const PART = named('name', z.looseObject({ name: text(4096).optional() }, expecting('a name')))

/** An experiment gives these for all its schemes, and a scheme for itself. */
export const SEARCH_FIELDS = {
  objective: about(
    choice(OBJECTIVES).optional(),
    'Objective',
    'What best and tuned schemes minimise: edp, or latency for a trace.',
  ),
  effort: about(choice(EFFORTS).optional(), 'Effort', 'How far best searches; normal if left out.'),
}

/** What any planner can use, and what is therefore no merit of one scheme. */
export const SWITCHES = ['fusion', 'residency', 'doubleBuffer'] as const
export type Switch = (typeof SWITCHES)[number]

/** An experiment gives this too, for each scheme that does not. */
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

export function searches({ planner, layout, mapping }: Pick<SchemeSettings, keyof Parts>): boolean {
  return [planner, layout, mapping].some(({ name }) => name === BEST)
}

/** The planner `best` searches the switches itself, and given plans have them decided already. */
export function canBeTuned({ planner }: Pick<SchemeSettings, 'planner'>): boolean {
  return planner.name !== BEST && planner.name !== 'given'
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
  const part = <Stage>(key: keyof Parts, find: (name: string) => Part<Stage>): PartSettings =>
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
