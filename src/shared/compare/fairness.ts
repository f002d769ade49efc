import { groupBy } from '../../sim/base/group-by'
import { describeFacet } from './arrange'
import {
  type Entry,
  type Facet,
  facetsOf,
  follows,
  isContentExplained,
  isSweptOnly,
  nameIn,
  shapesWorkload,
  valueOf,
} from './facets'
import { listNames, TOTAL_SRAM, UNSET } from './labels'
import { splitLabel } from './references'

const MOST_VALUES = 4

export interface HiddenSetting {
  readonly path: string
  readonly warning: string
}

/** Whether showing one facet says what another is, as a swept `objective` does of each scheme's. */
function standsFor(shown: string, path: string): boolean {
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
function isImplied(entries: readonly Entry[], facet: Facet, all: readonly Facet[]): boolean {
  const { path, values } = facet
  if (path === 'experiment' || path === TOTAL_SRAM || isSweptOnly(path)) return true
  if (path === 'scheme.tuned.switches')
    return follows(entries, path, ['scheme', 'scheme.tuned.objective'])
  if (path.startsWith('scheme.')) return follows(entries, path, ['scheme'])
  if (isContentExplained(entries, path, all)) return true
  // Only traces have a core.
  return path.startsWith('cpu.') && values.filter((value) => value !== UNSET).length < 2
}

function describeHidden(entries: readonly Entry[], facet: Facet, shown: readonly Facet[]): string {
  const { name } = splitLabel(facet.label)
  const leader = shown.find(({ path }) => follows(entries, facet.path, [path]))
  const groups = groupBy(entries, (entry) => valueOf(entry, facet.path))
  const parts = facet.values.slice(0, MOST_VALUES).map((value) => {
    const own = describeFacet(facet, value, true)
    if (!leader) return own
    const others = [...new Set(groups.get(value)!.map((entry) => valueOf(entry, leader.path)))]
    const named = others.map((other, index) => describeFacet(leader, other, index > 0))
    return `${own} for ${listNames(named, MOST_VALUES)}`
  })
  const more = facet.values.length - parts.length
  if (more > 0) parts.push(`and ${more} more`)
  return `${name} is not the same in all runs: ${parts.join(leader ? '; ' : ', ')}.`
}

/** A warning for each setting that differs among these runs, and that the facets at the paths `shown` do not name. */
export function findHiddenSettings(
  entries: readonly Entry[],
  shown: readonly string[],
  averaged: readonly string[] = [],
): HiddenSetting[] {
  const facets = facetsOf(entries)
  const named = shown.flatMap((path) => facets.find((facet) => facet.path === path) ?? [])
  const isToldBy = (others: readonly string[], path: string): boolean => {
    const telling = others.filter((other) => standsFor(other, path))
    const scheme = path.startsWith('scheme.') ? ['scheme'] : []
    return telling.length > 0 && follows(entries, path, [...scheme, ...telling])
  }
  return facets.flatMap((facet) => {
    const { path, label, values } = facet
    if (averaged.includes(path)) {
      const names = listNames([...new Set(values.map((value) => nameIn(facet, value)))])
      return { path, warning: `Each mark is a geometric mean over ${label}: ${names}.` }
    }
    if (shown.includes(path) || isImplied(entries, facet, facets)) return []
    if (isToldBy([...shown, ...averaged], path)) return []
    return { path, warning: describeHidden(entries, facet, named) }
  })
}
