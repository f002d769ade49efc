import { groupBy } from '../../sim/base/group-by'
import { listNames } from '../text/words'
import { describeFacet } from './arrange'
import {
  type Facet,
  findVaryingFacets,
  isContentExplained,
  isDeterminedBy,
  isSweptOnly,
  nameFacetValue,
  shapesWorkload,
} from './facets'
import { TOTAL_SRAM, UNKNOWN, UNSET } from './labels'
import { splitLabel } from './references'
import { getFacet, listExternal, type Row } from './row'

const MOST_VALUES = 4

export interface HiddenSetting {
  readonly path: string
  readonly warning: string
}

/** Whether showing one facet says what another is, as a swept `objective` does of each scheme's. */
function implies(shown: string, path: string): boolean {
  const own = shown
    .replace(/^schemes\.\d+/, 'scheme')
    .replace(/^(tuned|objective|effort)$/, 'scheme.$1')
    .replace(/^scheme\.(name|preset)$/, 'scheme')
    .replace(/^(scheme\.\w+)\.name$/, '$1')
  if (own === 'accelerator.preset') return path === 'accelerator.name'
  if (own === 'workloadContent') return shapesWorkload(path)
  if (own === 'scheme.objective') return /^scheme\.(search|tuned)\.objective$/.test(path)
  if (own === 'scheme.effort') return path === 'scheme.search.effort'
  return `${path}.`.startsWith(`${own}.`)
}

/** Whether other facets tell all that this one does. Each of those is then shown or warned of itself. */
function isImplied(rows: readonly Row[], facet: Facet, all: readonly Facet[]): boolean {
  const { path, values } = facet
  if (path === 'experiment' || path === TOTAL_SRAM || isSweptOnly(path)) return true
  if (path === 'scheme.tuned.switches')
    return isDeterminedBy(rows, path, ['scheme', 'scheme.tuned.objective'])
  if (path.startsWith('scheme.')) return isDeterminedBy(rows, path, ['scheme'])
  if (isContentExplained(rows, path, all)) return true
  // Only traces have a core.
  return (
    path.startsWith('cpu.') &&
    values.filter((value) => value !== UNSET && value !== UNKNOWN).length < 2
  )
}

function describeHidden(rows: readonly Row[], facet: Facet, shown: readonly Facet[]): string {
  const { name } = splitLabel(facet.label)
  const leader = shown.find(({ path }) => isDeterminedBy(rows, facet.path, [path]))
  const groups = groupBy(rows, (row) => getFacet(row, facet.path))
  const parts = facet.values.slice(0, MOST_VALUES).map((value) => {
    const own = describeFacet(facet, value, true)
    if (!leader) return own
    const others = [...new Set(groups.get(value)!.map((row) => getFacet(row, leader.path)))]
    const named = others.map((other, index) => describeFacet(leader, other, index > 0))
    return `${own} for ${listNames(named, MOST_VALUES)}`
  })
  const more = facet.values.length - parts.length
  if (more > 0) parts.push(`and ${more} more`)
  return `${name} is not the same in all runs: ${parts.join(leader ? '; ' : ', ')}.`
}

/** A warning for each setting that differs among these rows, and that the facets at the paths `shown` do not name. */
export function findHiddenSettings(
  rows: readonly Row[],
  shown: readonly string[],
  averaged: readonly string[] = [],
): HiddenSetting[] {
  const facets = findVaryingFacets(rows)
  const named = shown.flatMap((path) => facets.find((facet) => facet.path === path) ?? [])
  const isToldBy = (others: readonly string[], path: string): boolean => {
    const telling = others.filter((other) => implies(other, path))
    const scheme = path.startsWith('scheme.') ? ['scheme'] : []
    return telling.length > 0 && isDeterminedBy(rows, path, [...scheme, ...telling])
  }
  return facets.flatMap((facet) => {
    const { path, label, values } = facet
    if (averaged.includes(path)) {
      const names = listNames([...new Set(values.map((value) => nameFacetValue(facet, value)))])
      return { path, warning: `Each mark is a geometric mean over ${label}: ${names}.` }
    }
    if (shown.includes(path) || isImplied(rows, facet, facets)) return []
    if (isToldBy([...shown, ...averaged], path)) return []
    return { path, warning: describeHidden(rows, facet, named) }
  })
}

/** Warns where rows from elsewhere stand beside runs, as the settings that they do not give cannot be checked. */
export function warnOfExternalRows(rows: readonly Row[]): string[] {
  const external = listExternal(rows)
  if (external.length === 0 || external.length === rows.length) return []
  const names = listNames([...new Set(external.map(({ origin }) => origin.experiment.name))])
  return [
    `The results of ${names} were not simulated here, so the settings that they do not give may differ from those of the runs.`,
  ]
}
