import { uniqueBy } from '../../sim/base/group-by'
import { listNames } from '../text/words'
import { groupIntoCases, joinFacets, type Members } from './cases'
import {
  createFacet,
  type Facet,
  findVaryingFacets,
  isDeterminedBy,
  isSchemeSetting,
  isSweptOnly,
  nameFacetValue,
  shapesWorkload,
} from './facets'
import { UNKNOWN, UNSET } from './labels'
import { referToValue, SELF_NAMING, splitLabel } from './references'
import { getFacet, getScheme, isKnown, type Row } from './row'

const MOST_COMPANIONS = 2

/** Rows that are compared with each other, such as a group of bars: at most one of each series. */
export interface Case {
  readonly label: string
  /** The label with values alone, for an axis that names their facets. */
  readonly short: string
  /** What a view stores to mean this case, and what a figure's edits store to mean its category. */
  readonly id: string
  readonly shortId: string
  /** Its values of the arrangement's keys and companions. */
  readonly facets: ReadonlyMap<string, string>
  /** Its rows, by series. */
  readonly rows: ReadonlyMap<string, Row>
}

/** Rows sorted into series and cases. */
export interface Arrangement {
  /** A run that several experiments share is here once. */
  readonly rows: readonly Row[]
  readonly rowsWithRepeats: readonly Row[]
  /** The facet whose values are the series. */
  readonly by: Facet
  /** All facets that differ among the rows. */
  readonly facets: readonly Facet[]
  /** The facets that it takes to tell the cases apart. */
  readonly keys: readonly Facet[]
  /** Facets such as the device, which change from case to case along with the keys. The cases' labels name them too. */
  readonly companions: readonly Facet[]
  readonly cases: readonly Case[]
  /** Set by `arrangeExperiment`. A chart of layers then keeps series without a result, and gives layers their short names. */
  readonly isWholeExperiment?: boolean
}

function namesItself({ path }: Facet): boolean {
  return SELF_NAMING.includes(path)
}

/** A value with its unit and, unless it is to be `bare`, with what it is of. */
export function describeFacet(facet: Facet, value: string, bare = false): string {
  if (namesItself(facet) || ['workloadContent', 'scheme.tuned.objective'].includes(facet.path))
    return nameFacetValue(facet, value)
  const { name, unit } = splitLabel(facet.label)
  return [!bare && name, nameFacetValue(facet, value), ![UNSET, UNKNOWN].includes(value) && unit]
    .filter(Boolean)
    .join(' ')
}

/** The name of an axis that has the cases' short labels. */
export function nameCaseAxis({ keys }: Arrangement): string | undefined {
  const named = keys.filter((facet) => !namesItself(facet))
  return named.map(({ label }) => splitLabel(label).name).join(', ') || undefined
}

/** The facets that the labels of the series and the cases name. */
export function listLabelled({ by, keys, companions }: Arrangement): Facet[] {
  return [by, ...keys, ...companions]
}

/**
 * Keeps the first of rows that agree in all facets. The same run in another experiment is a repeat, unless
 * `paths` has the experiment. A row from elsewhere never repeats one of another experiment.
 */
function removeRepeats(rows: readonly Row[], paths: readonly string[]): Row[] {
  const facets = findVaryingFacets(rows).filter(
    ({ path }) => path !== 'experiment' || paths.includes(path),
  )
  return uniqueBy(rows, (row) => {
    const { run, experiment } = row.origin
    return `${run ? '' : experiment.id}\0${joinFacets(row, facets)}`
  })
}

/** Chooses facets that tell the rows of each series apart. Those at the paths `first`, and the workload, always count. */
function chooseKeys(
  rows: readonly Row[],
  by: Facet,
  facets: readonly Facet[],
  first: readonly string[],
): Facet[] {
  const keys = [...new Set([...first, 'workload'])].flatMap(
    (path) => facets.find((facet) => facet.path === path && path !== by.path) ?? [],
  )
  const countPlaces = (more: readonly Facet[]): number =>
    new Set(rows.map((row) => joinFacets(row, [by, ...more]))).size
  let taken = countPlaces(keys)
  for (const facet of facets) {
    if (taken === rows.length) break
    const parted = countPlaces([...keys, facet])
    if (parted > taken) keys.push(facet)
    taken = parted
  }
  return ['scheme', 'workload'].includes(by.path) ? partSweepPoints(rows, facets, keys) : keys
}

/**
 * Adds the keys that keep the points of one experiment's sweep in different cases. They are lacking where
 * runs have no result: one scheme at batch 1 and another at batch 8 differ by their scheme already.
 */
function partSweepPoints(
  rows: readonly Row[],
  facets: readonly Facet[],
  given: readonly Facet[],
): Facet[] {
  const keys = [...given]
  const identifyPoint = ({ origin }: Row): string =>
    `${origin.experiment.id} ${JSON.stringify(origin.point)}`
  const countCases = (
    more: readonly Facet[],
    identify = (row: Row) => row.origin.experiment.id,
  ): number => new Set(rows.map((row) => `${identify(row)}\0${joinFacets(row, more)}`)).size
  if (countCases(keys) === countCases(keys, identifyPoint)) return keys
  const points = countCases([], identifyPoint)
  for (const facet of facets) {
    if (isSchemeSetting(facet.path) || ['scheme', 'workload'].includes(facet.path)) continue
    const isOfPoint = countCases([facet], identifyPoint) === points
    if (isOfPoint && countCases([...keys, facet]) > countCases(keys)) keys.push(facet)
  }
  return keys
}

/** Finds the facets that labels name besides the keys. Numbers of the hardware are left to the warnings, as several often grow together. */
function findCompanions(
  { rows, by, facets, keys }: Omit<Arrangement, 'cases' | 'companions'>,
  cases: readonly Members[],
): Facet[] {
  const isCause = ({ path, numeric }: Facet): boolean =>
    (!numeric || path === 'modelVersion' || shapesWorkload(path)) &&
    !['workload', 'scheme', 'experiment'].includes(path) &&
    !isSchemeSetting(path) &&
    !path.startsWith('cpu.')
  const named = keys.filter(isCause).map(({ path }) => path)
  if (named.some(shapesWorkload) || shapesWorkload(by.path)) named.push('workloadContent')
  const companions: Facet[] = []
  for (const facet of facets) {
    const { path } = facet
    if (!isCause(facet) || isSweptOnly(path) || path === by.path) continue
    if (isDeterminedBy(rows, path, named) || companions.length === MOST_COMPANIONS) continue
    if (!cases.every((members) => isDeterminedBy(members.rows, path, []))) continue
    companions.push(facet)
    named.push(path, ...(shapesWorkload(path) ? ['workloadContent'] : []))
  }
  return companions
}

function buildCase(
  { rows, owners }: Members,
  { by, keys, companions }: Omit<Arrangement, 'cases'>,
): Case {
  const first = rows[0]!
  const values = new Map(
    [...keys, ...companions].map(({ path }) => {
      const owner = owners.get(path)?.[0] ?? rows.find((row) => isKnown(row, path)) ?? first
      return [path, getFacet(owner, path)]
    }),
  )
  const nameless = getFacet(first, by.path === 'workload' ? 'scheme' : 'workload')
  const describeKey = (facet: Facet, bare: boolean): string[] => {
    const some = owners.get(facet.path) ?? rows
    const text = describeFacet(facet, values.get(facet.path)!, bare)
    if (some.length === rows.length) return [text]
    return some.length > 0 ? [`${listNames(some.map(getScheme))}: ${text}`] : []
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
    facets: values,
    rows: new Map(rows.map((row) => [getFacet(row, by.path), row])),
  }
}

/**
 * Sorts finished rows into series, by the facet at `byPath`, and into cases, so that no two share a place.
 * `findHiddenSettings` warns of whatever else differs.
 */
export function arrange(
  all: readonly Row[],
  byPath: string,
  first: readonly string[] = [],
): Arrangement {
  const rows = removeRepeats(all, [byPath, ...first])
  const facets = findVaryingFacets(rows)
  const by = createFacet(rows, byPath)
  const keys = chooseKeys(rows, by, facets, first)
  const members = groupIntoCases(rows, byPath, keys)
  const sorted = { rows, rowsWithRepeats: all, by, facets, keys }
  const named = { ...sorted, companions: findCompanions(sorted, members) }
  return { ...named, cases: members.map((each) => buildCase(each, named)) }
}
