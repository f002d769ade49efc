import { groupBy, uniqueBy } from '../../sim/base/group-by'
import { settingFields } from '../../sim/experiment/fields'
import { isDensity, labelFacet, nameValue, UNKNOWN, UNSET } from './labels'
import { referToExperiment } from './references'
import { getFacet, isKnown, type Row } from './row'

/** A property in which rows can differ, such as the workload, the scheme or a setting. */
export interface Facet {
  readonly path: string
  readonly label: string
  /** What views and figures store. Numbers rise, and the rest come as they are first met. */
  readonly values: readonly string[]
  /** What people are shown for each value. */
  readonly names: ReadonlyMap<string, string>
  readonly numeric: boolean
}

export function nameFacetValue({ path, names }: Facet, value: string): string {
  return names.get(value) ?? nameValue(path, value)
}

/** The number that a value of a numeric facet stands for. */
export function toNumber(path: string, value: string): number {
  return value === UNSET && isDensity(path) ? 1 : value === '' ? NaN : Number(value)
}

/** Whether a facet is a setting of the scheme, as a run has it or as a sweep gives it. */
export function isSchemeSetting(path: string): boolean {
  return /^(schemes?\.|(tuned|objective|effort)$)/.test(path)
}

/** Whether a facet says which zeros or layers a workload has. */
export function shapesWorkload(path: string): boolean {
  return /^(density|isolate)(\.|$)/.test(path)
}

/** Whether a facet only repeats, in a sweep's words, what other facets of the run say. */
export function isSweptOnly(path: string): boolean {
  return (
    /^(schemes\.|(tuned|objective|effort|accelerator\.preset)$)/.test(path) ||
    settingFields().some((field) => field.path.startsWith(`${path}.`))
  )
}

/**
 * Whether rows that agree in all the `leaders` agree in the facet at `path` too. Without leaders, that is whether
 * all agree. Rows that do not give the facet are ignored.
 */
export function isDeterminedBy(
  all: readonly Row[],
  path: string,
  leaders: readonly string[],
): boolean {
  const rows = all.filter((row) => isKnown(row, path))
  if (leaders.length === 0)
    return rows.every((row) => getFacet(row, path) === getFacet(rows[0]!, path))
  const seen = new Map<string, string>()
  return rows.every((row) => {
    const key = leaders.map((leader) => getFacet(row, leader)).join('\0')
    if (!seen.has(key)) seen.set(key, getFacet(row, path))
    return seen.get(key) === getFacet(row, path)
  })
}

/** Whether this is the facet of the workload's content, and says no more than its name, density and layers do. */
export function isContentExplained(
  rows: readonly Row[],
  path: string,
  facets: readonly Facet[],
): boolean {
  if (path !== 'workloadContent') return false
  const shaping = facets.map((facet) => facet.path).filter(shapesWorkload)
  return isDeterminedBy(rows, path, ['workload', ...shaping])
}

/** The settings of zeros and layers in which these runs differ. */
function findShaping(rows: readonly Row[]): string[] {
  const paths = new Set<string>()
  for (const { facets } of rows) for (const path of facets.keys()) paths.add(path)
  return [...paths].filter((path) => shapesWorkload(path) && !isDeterminedBy(rows, path, []))
}

/** A workload's content goes by its density and its layers. Contents that those do not tell apart are numbered. */
function nameContents(rows: readonly Row[]): Pick<Facet, 'label' | 'names'> {
  const shaping = findShaping(rows)
  const describe = (row: Row): string => {
    const given = shaping.filter((path) => row.facets.has(path))
    const unset = shaping.map((path) => (path === 'isolate' ? 'all layers' : 'dense'))
    const words = given.map((path) => {
      const what = isDensity(path) ? path.slice('density.'.length) : labelFacet(path).toLowerCase()
      return `${what} ${nameValue(path, getFacet(row, path))}`
    })
    return (given.length > 0 ? words : [...new Set(unset)]).join(', ')
  }
  const known = rows.filter((row) => isKnown(row, 'workloadContent'))
  const firsts = uniqueBy(known, (row) => getFacet(row, 'workloadContent'))
  const names = new Map<string, string>()
  let numbered = false
  for (const alike of groupBy(
    firsts,
    (each) => `${getFacet(each, 'workload')}\0${describe(each)}`,
  ).values()) {
    numbered ||= alike.length > 1
    alike.forEach((row, index) => {
      const words = [describe(row), alike.length > 1 && `version ${index + 1}`].filter(Boolean)
      names.set(getFacet(row, 'workloadContent'), words.join(', ') || getFacet(row, 'workload'))
    })
  }
  const isDensityAlone = shaping.length > 0 && !numbered && !shaping.includes('isolate')
  return { label: isDensityAlone ? 'Density' : labelFacet('workloadContent'), names }
}

function nameValues(
  rows: readonly Row[],
  path: string,
  values: readonly string[],
): Pick<Facet, 'label' | 'names'> {
  if (path === 'workloadContent') return nameContents(rows)
  const label = labelFacet(path)
  if (path === 'experiment') {
    const all = rows.map(({ origin }) => origin.experiment)
    return {
      label,
      names: new Map(all.map(({ id, name }) => [referToExperiment(id), `${name} (${id})`])),
    }
  }
  const digests = values.filter((value) => /^#[\da-f]+$/.test(value) && path.includes('.'))
  const numbered = path === 'deviceContent' ? values.filter((value) => value !== UNKNOWN) : digests
  return { label, names: new Map(numbered.map((value, index) => [value, `version ${index + 1}`])) }
}

/** The facet at a path, with the values that these rows have. */
export function createFacet(rows: readonly Row[], path: string): Facet {
  const all = new Set(rows.map((row) => getFacet(row, path)))
  const isName = ['workload', 'scheme'].includes(path)
  const hasUnknown = !isName && all.delete(UNKNOWN)
  const values = [...all]
  const numeric = !isName && values.every((value) => Number.isFinite(toNumber(path, value)))
  if (numeric) values.sort((a, b) => toNumber(path, a) - toNumber(path, b))
  if (hasUnknown) values.push(UNKNOWN)
  return { path, ...nameValues(rows, path, values), values, numeric }
}

/** The facets that differ among these rows. A device's or a workload's content counts only where its name does not tell it. */
export function findVaryingFacets(rows: readonly Row[]): Facet[] {
  const paths = new Set<string>(['workload', 'scheme'])
  for (const { origin } of rows) for (const path in origin.point) paths.add(path)
  for (const { facets } of rows) for (const path of facets.keys()) paths.add(path)
  if (isDeterminedBy(rows, 'deviceContent', ['dram.device'])) paths.delete('deviceContent')
  if (isDeterminedBy(rows, 'workloadContent', ['workload'])) paths.delete('workloadContent')
  // The first facets that tell runs apart make the cases, so these two kinds are the last resorts.
  const rank = (path: string): number => (path === 'experiment' ? 2 : +path.startsWith('scheme.'))
  return [...paths]
    .filter((path) => !isDeterminedBy(rows, path, []))
    .sort((a, b) => rank(a) - rank(b))
    .map((path) => createFacet(rows, path))
}
