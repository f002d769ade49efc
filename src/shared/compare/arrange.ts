import { uniqueBy } from '../../sim/base/group-by'
import { groupIntoCases, keyOf, type Members } from './cases'
import {
  type Entry,
  type Facet,
  facetOf,
  facetsOf,
  follows,
  isOfScheme,
  isSweptOnly,
  nameIn,
  shapesWorkload,
  valueOf,
} from './facets'
import { listNames, UNSET } from './labels'
import { referToValue, SELF_NAMING, splitLabel } from './references'

const MOST_COMPANIONS = 2

/** The runs that are held against each other: at most one of each series. */
export interface Case {
  readonly label: string
  /** Its values alone, for an axis that names their facets. */
  readonly short: string
  /** What a view stores to mean this case, and what a figure's edits store to mean its category. */
  readonly id: string
  readonly shortId: string
  /** Those of the keys and their companions. */
  readonly values: ReadonlyMap<string, string>
  readonly entries: ReadonlyMap<string, Entry>
}

export interface Arrangement {
  /** Without repeats. */
  readonly entries: readonly Entry[]
  /** The facet whose values are the series. */
  readonly by: Facet
  /** All that differ, and those of them that it takes to tell the cases apart. */
  readonly facets: readonly Facet[]
  readonly keys: readonly Facet[]
  /** Causes such as the device, which change from case to case along with the keys. The cases' labels name them too. */
  readonly companions: readonly Facet[]
  readonly cases: readonly Case[]
}

function namesItself({ path }: Facet): boolean {
  return SELF_NAMING.includes(path)
}

/** A value with its unit and, unless it is to be `bare`, with what it is of. */
export function describeFacet(facet: Facet, value: string, bare = false): string {
  if (namesItself(facet) || ['workloadContent', 'scheme.tuned.objective'].includes(facet.path))
    return nameIn(facet, value)
  const { name, unit } = splitLabel(facet.label)
  return [!bare && name, nameIn(facet, value), value !== UNSET && unit].filter(Boolean).join(' ')
}

/** The name of an axis that has the cases' short labels. */
export function axisLabelOf({ keys }: Arrangement): string | undefined {
  const named = keys.filter((facet) => !namesItself(facet))
  return named.map(({ label }) => splitLabel(label).name).join(', ') || undefined
}

/** The facets that the labels of the series and the cases name. */
export function listLabelled({ by, keys, companions }: Arrangement): Facet[] {
  return [by, ...keys, ...companions]
}

/** The same run in another experiment is a repeat, unless experiments are what is compared. */
function withoutRepeats(entries: readonly Entry[], paths: readonly string[]): Entry[] {
  const facets = facetsOf(entries).filter(
    ({ path }) => path !== 'experiment' || paths.includes(path),
  )
  return uniqueBy(entries, (entry) => keyOf(entry, facets))
}

/** A facet joins the keys only if it parts runs of one series. */
function chooseKeys(
  entries: readonly Entry[],
  by: Facet,
  facets: readonly Facet[],
  first: readonly string[],
): Facet[] {
  const keys = [...new Set([...first, 'workload'])].flatMap(
    (path) => facets.find((facet) => facet.path === path && path !== by.path) ?? [],
  )
  const places = (more: readonly Facet[]): number =>
    new Set(entries.map((entry) => keyOf(entry, [by, ...more]))).size
  let taken = places(keys)
  for (const facet of facets) {
    if (taken === entries.length) break
    const parted = places([...keys, facet])
    if (parted > taken) keys.push(facet)
    taken = parted
  }
  return keys
}

/** Numbers of the hardware are left to the warnings, as several often grow together. */
function findCompanions(
  { entries, by, facets, keys }: Omit<Arrangement, 'cases' | 'companions'>,
  cases: readonly Members[],
): Facet[] {
  const isCause = ({ path, numeric }: Facet): boolean =>
    (!numeric || path === 'modelVersion' || shapesWorkload(path)) &&
    !['workload', 'scheme', 'experiment'].includes(path) &&
    !isOfScheme(path) &&
    !path.startsWith('cpu.')
  const named = keys.filter(isCause).map(({ path }) => path)
  if (named.some(shapesWorkload) || shapesWorkload(by.path)) named.push('workloadContent')
  const companions: Facet[] = []
  for (const facet of facets) {
    const { path } = facet
    if (!isCause(facet) || isSweptOnly(path) || path === by.path) continue
    if (follows(entries, path, named) || companions.length === MOST_COMPANIONS) continue
    if (!cases.every((members) => follows(members.entries, path, []))) continue
    companions.push(facet)
    named.push(path, ...(shapesWorkload(path) ? ['workloadContent'] : []))
  }
  return companions
}

function buildCase(
  { entries, owners }: Members,
  { by, keys, companions }: Omit<Arrangement, 'cases'>,
): Case {
  const first = entries[0]!
  const values = new Map(
    [...keys, ...companions].map(({ path }) => [
      path,
      valueOf(owners.get(path)?.[0] ?? first, path),
    ]),
  )
  const nameless = first.run[by.path === 'workload' ? 'scheme' : 'workload']
  const describeKey = (facet: Facet, bare: boolean): string[] => {
    const some = owners.get(facet.path) ?? entries
    const text = describeFacet(facet, values.get(facet.path)!, bare)
    if (some.length === entries.length) return [text]
    return some.length > 0 ? [`${listNames(some.map(({ run }) => run.scheme))}: ${text}`] : []
  }
  const describe = (bare: boolean): string =>
    [
      ...keys.flatMap((facet) => describeKey(facet, bare)),
      ...companions.map((facet) => describeFacet(facet, values.get(facet.path)!)),
    ].join(', ') || nameless
  const refer = (bare: boolean): string =>
    keys.map(({ path }) => referToValue(path, values.get(path)!, bare)).join(', ') || nameless
  return {
    label: describe(false),
    short: describe(true),
    id: refer(false),
    shortId: refer(true),
    values,
    entries: new Map(entries.map((entry) => [valueOf(entry, by.path), entry])),
  }
}

/** Sorts runs into series and cases, so that no two share a place. What else differs is for `findHiddenSettings`. */
export function arrange(
  all: readonly Entry[],
  byPath: string,
  first: readonly string[] = [],
): Arrangement {
  const entries = withoutRepeats(all, [byPath, ...first])
  const facets = facetsOf(entries)
  const by = facetOf(entries, byPath)
  const keys = chooseKeys(entries, by, facets, first)
  const members = groupIntoCases(entries, byPath, keys)
  const sorted = { entries, by, facets, keys }
  const named = { ...sorted, companions: findCompanions(sorted, members) }
  return { ...named, cases: members.map((each) => buildCase(each, named)) }
}
