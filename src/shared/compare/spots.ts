import { groupBy } from '../../sim/base/group-by'
import type { Case } from './arrange'
import { keyOf } from './cases'
import type { Facet } from './facets'
import { geometricMean, idsOf, type Reading } from './reading'

export interface Spot {
  readonly value: number | null
  /** Empty without a value. */
  readonly runs: string[]
}

export interface Spots {
  readonly label: string
  /** The paths of the keys that are on no axis, and differ among these cases. */
  readonly averaged: string[]
  readonly at: (values: readonly string[], series: string) => Spot
}

export const INCOMPLETE_MEAN = {
  reason: 'each mark is a mean, and these lack some of the runs that the other marks have',
  chosen: false,
}

/**
 * The value of a series where the axes have given values. Cases that differ in anything else go into a
 * geometric mean. A spot that lacks one of them has no value, as its mean would not compare with the others.
 */
export function findSpots(
  reading: Reading,
  axes: readonly Facet[],
  cases: readonly Case[] = reading.cases,
): Spots {
  const others = reading.keys.filter(({ path }) => !axes.some((axis) => axis.path === path))
  const countKinds = (facets: readonly Facet[]): number =>
    new Set(cases.map((each) => keyOf(each, facets))).size
  const count = countKinds(others)
  const groups = groupBy(cases, (each) => keyOf(each, axes))
  return {
    label: reading.label + (count > 1 ? `, geomean of ${count}` : ''),
    averaged: others.filter((facet) => countKinds([facet]) > 1).map(({ path }) => path),
    at(values, series) {
      const here = groups.get(values.join('\0')) ?? []
      const value =
        here.length === count
          ? geometricMean(here.map((each) => reading.value(each, series)))
          : null
      return { value, runs: value === null ? [] : here.flatMap((each) => idsOf(each, series)) }
    },
  }
}
