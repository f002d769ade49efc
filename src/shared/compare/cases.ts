import { groupBy } from '../../sim/base/group-by'
import { type Facet, isDeterminedBy, isSchemeSetting } from './facets'
import { getFacet, getScheme, type Row, type WithFacets } from './row'

/** Past this many combinations of the schemes' own settings, no run is shared among cases. */
const MOST_COMBINATIONS = 256

/** The rows of one case. */
export interface Members {
  readonly rows: readonly Row[]
  /** For each key that is a scheme's setting, the rows whose scheme varies it. */
  readonly owners: ReadonlyMap<string, readonly Row[]>
}

/** A key that is equal for rows, or cases, that agree in these facets. */
export function joinFacets(holder: WithFacets, facets: readonly Facet[]): string {
  return facets.map(({ path }) => getFacet(holder, path)).join('\0')
}

/** Every combination of one run of each scheme in which all agree. `null` if there are too many. */
function combine(rows: readonly Row[], agree: (a: Row, b: Row) => boolean): Row[][] | null {
  let cases: Row[][] = [[]]
  for (const own of groupBy(rows, getScheme).values()) {
    if (cases.length * own.length > MOST_COMBINATIONS ** 2) return null
    const placed = new Set<Row>()
    const grown = cases.flatMap((members) => {
      const fitting = own.filter((row) => members.every((member) => agree(member, row)))
      for (const row of fitting) placed.add(row)
      return fitting.length > 0 ? fitting.map((row) => [...members, row]) : [members]
    })
    const apart = own
      .filter((row) => !placed.has(row))
      .map((row) => [...cases[0]!.filter((member) => agree(member, row)), row])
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
  rows: readonly Row[],
  byPath: string,
  keys: readonly Facet[],
): Members[] {
  const groupByKeys = (some: readonly Row[]): Members[] =>
    [...groupBy(some, (row) => joinFacets(row, keys)).values()].map((members) => ({
      rows: members,
      owners: new Map(),
    }))
  const own = keys.filter(({ path }) => isSchemeSetting(path)).map(({ path }) => path)
  if (byPath !== 'scheme' || own.length === 0) return groupByKeys(rows)

  const varied = new Map(
    [...groupBy(rows, getScheme)].map(([scheme, runs]) => [
      scheme,
      own.filter((path) => !isDeterminedBy(runs, path, [])),
    ]),
  )
  const varies = (row: Row, path: string): boolean => varied.get(getScheme(row))!.includes(path)
  const agree = (a: Row, b: Row): boolean =>
    own.every(
      (path) => !varies(a, path) || !varies(b, path) || getFacet(a, path) === getFacet(b, path),
    )
  const shared = keys.filter(({ path }) => !isSchemeSetting(path))
  const cases = [...groupBy(rows, (row) => joinFacets(row, shared)).values()].flatMap(
    (group) =>
      combine(group, agree)?.map((members) => ({
        rows: members,
        owners: new Map(own.map((path) => [path, members.filter((each) => varies(each, path))])),
      })) ?? groupByKeys(group),
  )
  const places = new Map(rows.map((row, index) => [row, index]))
  const firstPlace = (members: Members): number =>
    Math.min(...members.rows.map((row) => places.get(row)!))
  return cases.sort((a, b) => firstPlace(a) - firstPlace(b))
}
