import { groupBy } from '../../sim/base/group-by'
import { type Entry, type Facet, follows, isOfScheme, valueOf } from './facets'

/** Past this many combinations of the schemes' own settings, no run is shared among cases. */
const MOST_COMBINATIONS = 256

/** The runs of one case, and for each setting of a scheme the runs that the case is about. */
export interface Members {
  readonly entries: readonly Entry[]
  readonly owners: ReadonlyMap<string, readonly Entry[]>
}

export function keyOf(entry: Pick<Entry, 'values'>, facets: readonly Facet[]): string {
  return facets.map(({ path }) => valueOf(entry, path)).join('\0')
}

/** Every combination of one run of each scheme in which all agree. `null` if there are too many. */
function combine(
  entries: readonly Entry[],
  agree: (a: Entry, b: Entry) => boolean,
): Entry[][] | null {
  let cases: Entry[][] = [[]]
  for (const own of groupBy(entries, ({ run }) => run.scheme).values()) {
    if (cases.length * own.length > MOST_COMBINATIONS ** 2) return null
    const placed = new Set<Entry>()
    const grown = cases.flatMap((members) => {
      const fitting = own.filter((entry) => members.every((member) => agree(member, entry)))
      for (const entry of fitting) placed.add(entry)
      return fitting.length > 0 ? fitting.map((entry) => [...members, entry]) : [members]
    })
    const apart = own
      .filter((entry) => !placed.has(entry))
      .map((entry) => [...cases[0]!.filter((member) => agree(member, entry)), entry])
    cases = [...grown, ...apart]
    if (cases.length > MOST_COMBINATIONS) return null
  }
  return cases
}

/**
 * Groups runs by the `keys`. Where the series are schemes, a setting that only some of them vary does not part the
 * others: `best` for energy and `best` for latency make two cases, and one run of `romanet` stands in both.
 */
export function groupIntoCases(
  entries: readonly Entry[],
  byPath: string,
  keys: readonly Facet[],
): Members[] {
  const plainly = (some: readonly Entry[]): Members[] =>
    [...groupBy(some, (entry) => keyOf(entry, keys)).values()].map((members) => ({
      entries: members,
      owners: new Map(),
    }))
  const own = keys.filter(({ path }) => isOfScheme(path)).map(({ path }) => path)
  if (byPath !== 'scheme' || own.length === 0) return plainly(entries)

  const varied = new Map(
    [...groupBy(entries, ({ run }) => run.scheme)].map(([scheme, runs]) => [
      scheme,
      own.filter((path) => !follows(runs, path, [])),
    ]),
  )
  const varies = (entry: Entry, path: string): boolean =>
    varied.get(entry.run.scheme)!.includes(path)
  const agree = (a: Entry, b: Entry): boolean =>
    own.every(
      (path) => !varies(a, path) || !varies(b, path) || valueOf(a, path) === valueOf(b, path),
    )
  const shared = keys.filter(({ path }) => !isOfScheme(path))
  const cases = [...groupBy(entries, (entry) => keyOf(entry, shared)).values()].flatMap(
    (group) =>
      combine(group, agree)?.map((members) => ({
        entries: members,
        owners: new Map(own.map((path) => [path, members.filter((each) => varies(each, path))])),
      })) ?? plainly(group),
  )
  const places = new Map(entries.map((entry, index) => [entry, index]))
  const firstPlace = (members: Members): number =>
    Math.min(...members.entries.map((entry) => places.get(entry)!))
  return cases.sort((a, b) => firstPlace(a) - firstPlace(b))
}
