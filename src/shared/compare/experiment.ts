// An experiment's rows in its own order, as `export` and the experiment's chart of layers show them.

import { InputError } from '../../sim/base/errors'
import { groupBy } from '../../sim/base/group-by'
import type { BarFigure } from '../figure/figure'
import type { Selection } from '../figure/options'
import type { Arrangement, Case } from './arrange'
import { CHARTS } from './charts/kinds'
import { describePoint, describeRowCase } from './comparison'
import { chooseDefaultMetric } from './default-metric'
import { createFacet } from './facets'
import { tabulateMetric } from './metric-table'
import { getFacet, getScheme, type Row } from './row'

const MOST_CHOICES = 20

/** A case for each workload at each point of the sweep, labelled in the words of the experiment's file. */
function listCases(rows: readonly Row[]): Case[] {
  const hasOneWorkload = new Set(rows.map((row) => getFacet(row, 'workload'))).size === 1
  // Runs go by their number, as a sweep may give one value twice.
  const groups = groupBy(rows, (row) => row.origin.run?.comparison ?? describeRowCase(row))
  return [...groups.values()].map((members) => {
    const first = members[0]!
    const label = (hasOneWorkload && describePoint(first.origin.point)) || describeRowCase(first)
    return {
      label,
      short: label,
      id: label,
      shortId: label,
      facets: new Map(),
      rows: new Map(members.map((row) => [getScheme(row), row])),
    }
  })
}

/**
 * Arranges all rows of one experiment, with a series for each scheme. Unlike `arrange`, it keeps repeats and
 * unfinished runs, so that each scheme and each comparison has its place. `comparison` picks one case, from 0.
 */
export function arrangeExperiment(rows: readonly Row[], comparison?: number): Arrangement {
  const all = listCases(rows)
  const cases = all.filter((_, index) => index === (comparison ?? index))
  if (cases.length === 0) throw new InputError(`The experiment has only ${all.length} comparisons.`)
  return {
    rows,
    rowsWithRepeats: rows,
    by: createFacet(rows, 'scheme'),
    facets: [],
    keys: [],
    companions: [],
    cases,
    isWholeExperiment: true,
  }
}

/** Draws an experiment's totals or layers. It skips the chart's `check`, so that any experiment can be exported. */
export function drawExperiment(rows: readonly Row[], selection: Selection): BarFigure {
  const arrangement = arrangeExperiment(rows, selection.comparison)
  const { cases } = arrangement
  const kind = selection.view === 'layers' ? 'layers' : 'bars'
  if (kind === 'layers' && cases.length > 1) {
    const choices = cases
      .slice(0, MOST_CHOICES)
      .map(({ label }, index) => `${index + 1} (${label})`)
    throw new InputError(
      `A figure of layers shows one comparison. Choose one: ${choices.join(', ')}.`,
    )
  }
  const metric = selection.metric ?? chooseDefaultMetric(rows)
  const table = tabulateMetric(arrangement, metric)
  return CHARTS[kind].draw(table, { kind, metric, by: 'scheme', where: {} }).figure
}
