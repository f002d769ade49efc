import { groupBy } from '../../../sim/base/group-by'
import type { Case } from '../arrange'
import { joinFacets } from '../cases'
import type { Facet } from '../facets'
import { computeGeomean, listRowIds, type MetricTable } from '../metric-table'

/** A point of a line, or a cell of a heat map. */
export interface MeanPoint {
  readonly value: number | null
  /** The ids of the rows in the mean. Empty without a value. */
  readonly runs: string[]
}

export interface MeanPoints {
  readonly label: string
  /** The paths of the keys that are on no axis, and differ among these cases. */
  readonly averaged: string[]
  readonly at: (values: readonly string[], series: string) => MeanPoint
}

export const INCOMPLETE_MEAN = {
  reason: 'each mark is a mean, and these lack some of the runs that the other marks have',
  chosen: false,
}

/**
 * The value of a series where the axes have given values. Cases that differ in anything else go into a
 * geometric mean. A point that lacks one of them has no value, as its mean would not compare with the others.
 */
export function averageCases(
  table: MetricTable,
  axes: readonly Facet[],
  cases: readonly Case[] = table.cases,
): MeanPoints {
  const others = table.keys.filter(({ path }) => !axes.some((axis) => axis.path === path))
  const countKinds = (facets: readonly Facet[]): number =>
    new Set(cases.map((each) => joinFacets(each, facets))).size
  const count = countKinds(others)
  const groups = groupBy(cases, (each) => joinFacets(each, axes))
  return {
    label: table.label + (count > 1 ? `, geomean of ${count}` : ''),
    averaged: others.filter((facet) => countKinds([facet]) > 1).map(({ path }) => path),
    at(values, series) {
      const here = groups.get(values.join('\0')) ?? []
      const value =
        here.length === count ? computeGeomean(here.map((each) => table.value(each, series))) : null
      return { value, runs: value === null ? [] : here.flatMap((each) => listRowIds(each, series)) }
    },
  }
}
