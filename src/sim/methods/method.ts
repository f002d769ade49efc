import type { Part } from '../base/part'
import { type Entry, Registry } from '../base/registry'
import type { Layout } from '../layout/layout'
import type { Mapping } from '../mapping/mapping'
import type { PlannerPart } from './planner-part'

/** The names of a scheme's three parts. */
export interface PartNames {
  readonly planner: string
  readonly layout: string
  readonly mapping: string
}

/** What a scheme has unless it names another part. */
export const DEFAULT_PARTS: PartNames = {
  planner: 'romanet',
  layout: 'tile',
  mapping: 'interleaved',
}

export interface NamedScheme extends Entry, PartNames {
  readonly citation: string | null
  /** Where it departs from the defaults of its layout. */
  readonly layoutOptions?: Readonly<Record<string, unknown>>
}

/** What one paper, with its baselines, adds to the pipeline. */
interface Method {
  readonly planners?: readonly PlannerPart[]
  readonly layouts?: readonly Part<Layout>[]
  readonly mappings?: readonly Part<Mapping>[]
  readonly schemes?: readonly NamedScheme[]
}

// Import these from index.ts, which also loads the bundled methods.
export const PLANNERS = new Registry<PlannerPart>('planner', [])
export const LAYOUTS = new Registry<Part<Layout>>('layout', [])
export const MAPPINGS = new Registry<Part<Mapping>>('mapping', [])
export const SCHEMES = new Registry<NamedScheme>('scheme', [])

export function addMethod({ planners, layouts, mappings, schemes }: Method): void {
  planners?.forEach((planner) => PLANNERS.add(planner))
  layouts?.forEach((layout) => LAYOUTS.add(layout))
  mappings?.forEach((mapping) => MAPPINGS.add(mapping))
  schemes?.forEach((scheme) => SCHEMES.add(scheme))
}

/** The scheme that is named after one part, and has the defaults for the other two. */
export function schemeWith(
  kind: keyof PartNames,
  { name, description, citation }: Pick<Part<unknown>, 'name' | 'description' | 'citation'>,
): NamedScheme {
  return { ...DEFAULT_PARTS, name, description, citation, [kind]: name }
}
