import { groupBy } from '../../sim/base/group-by'
import { type Entry, type Facet, facetOf, facetsOf, labelOf, valueOf } from './facets'

/** The runs that are held against each other: at most one of each series. */
export interface Case {
  readonly label: string
  /** Its values alone, for an axis that names their facets. */
  readonly short: string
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
  readonly cases: readonly Case[]
}

export function keyOf(entry: Entry, facets: readonly Facet[]): string {
  return facets.map(({ path }) => valueOf(entry, path)).join('\0')
}

/** Their values say what they are. */
const NAMES = ['workload', 'scheme', 'experiment', 'dram.device']

function nameAndUnit(path: string): (string | undefined)[] {
  return NAMES.includes(path) ? [] : /^(.*?)(?: \((\w+)\))?$/.exec(labelOf(path))!.slice(1)
}

/** A value with its unit and, unless it is to be `bare`, with what it is of. */
export function describeFacet(path: string, value: string, bare = false): string {
  const [name, unit] = nameAndUnit(path)
  return [!bare && name, value, unit].filter(Boolean).join(' ')
}

/** The name of an axis that has the cases' short labels. */
export function axisLabelOf({ keys }: Arrangement): string | undefined {
  return keys.flatMap(({ path }) => nameAndUnit(path)[0] ?? []).join(', ') || undefined
}

/** The same run in another experiment is a repeat, unless experiments are what is compared. */
function withoutRepeats(entries: readonly Entry[], paths: readonly string[]): Entry[] {
  const facets = facetsOf(entries).filter(
    ({ path }) => path !== 'experiment' || paths.includes(path),
  )
  return [...groupBy(entries, (entry) => keyOf(entry, facets)).values()].map(([first]) => first!)
}

/**
 * Sorts runs into series and cases, so that no two share a place. A facet joins the cases' key only if it
 * parts runs of one series. What then still differs within a case is for `unfairness` to report.
 */
export function arrange(
  all: readonly Entry[],
  byPath: string,
  first: readonly string[] = [],
): Arrangement {
  const entries = withoutRepeats(all, [byPath, ...first])
  const [facets, by] = [facetsOf(entries), facetOf(entries, byPath)]
  const keys = [...new Set([...first, 'workload'])].flatMap(
    (path) => facets.find((facet) => facet.path === path && path !== byPath) ?? [],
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
  const describe = (entry: Entry, bare: boolean): string =>
    keys.map(({ path }) => describeFacet(path, valueOf(entry, path), bare)).join(', ') ||
    entry.run[byPath === 'workload' ? 'scheme' : 'workload']
  const cases = [...groupBy(entries, (entry) => keyOf(entry, keys)).values()].map((members) => ({
    label: describe(members[0]!, false),
    short: describe(members[0]!, true),
    entries: new Map(members.map((entry) => [valueOf(entry, byPath), entry])),
  }))
  return { entries, by, facets, keys, cases }
}
