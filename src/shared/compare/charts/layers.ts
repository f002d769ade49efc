import { InputError } from '../../../sim/base/errors'
import { shortLayerName } from '../../../sim/workload/names'
import { buildBarFigure } from '../../figure/bar-figure'
import type { BarFigure } from '../../figure/figure'
import { listNames } from '../../text/words'
import type { Case } from '../arrange'
import { metricReader } from '../comparison'
import type { MetricTable } from '../metric-table'
import { type PairedLayer, pairLayers } from '../pair-layers'
import type { Plot } from '../plot'
import type { Row } from '../row'
import { buildReferenceLines } from './bars'
import type { Chart, Drawing } from './drawing'

/** The case whose layers are shown: the plot's, or else the first. */
export function chooseCase({ cases }: MetricTable, plot: Plot): Case {
  return cases.find(({ id }) => id === plot.case) ?? cases[0]!
}

function listCaseRows(table: MetricTable, plot: Plot): Row[] {
  return [...chooseCase(table, plot).rows.values()]
}

function checkLayers(table: MetricTable, plot: Plot): void {
  const rows = listCaseRows(table, plot)
  if (rows.some(({ layers }) => layers?.length)) return
  const isSimulated = rows.some(({ origin }) => origin.run)
  throw new InputError(
    isSimulated ? 'A trace or a pattern has no layers.' : 'These results have no layers.',
  )
}

function drawLayers(table: MetricTable, plot: Plot): Drawing<BarFigure> {
  const { baseline, isWholeExperiment } = table
  const shown = chooseCase(table, plot)
  const rows = [...shown.rows.values()]
  const pairs = pairLayers(rows.map(({ layers = [] }) => layers))
  const read = metricReader(table.metric, table.rows)
  const readLayer = (
    reader: typeof read,
    row: Row | undefined,
    pair: PairedLayer,
  ): number | null => {
    const index = row ? pair.indices[rows.indexOf(row)]! : null
    return row && index !== null ? reader(row, row.layers![index]!.metrics) : null
  }
  const divisors = pairs.map((pair) =>
    baseline === undefined ? 1 : readLayer(read, shown.rows.get(baseline), pair),
  )
  const series = table.series.filter(({ value }) => isWholeExperiment || shown.rows.has(value))
  const bars = series.map(({ name, id, color, hatch, value }) => {
    const row = shown.rows.get(value)
    const values = pairs.map((pair, index) => {
      const own = readLayer(read, row, pair)
      const divisor = divisors[index]
      return own === null || !divisor ? null : own / divisor
    })
    const runs = values.map((own) => (own === null ? [] : [row!.id]))
    return { name, id, color, hatch, values, runs }
  })
  const names = pairs.map(({ name, label }) => (isWholeExperiment ? shortLayerName(name) : label))
  const figure = {
    ...buildBarFigure(table.unit, table.label, names, bars),
    sequenceLabel: 'Layer',
    references: buildReferenceLines(table, (reference) =>
      pairs.map((pair) => rows.flatMap((row) => readLayer(reference, row, pair) ?? [])),
    ),
  }

  const undivided = names.filter((_, index) => !divisors[index])
  const unshared = names.filter((_, index) =>
    rows.some((row, at) => row.layers && pairs[index]!.indices[at] === null),
  )
  const warnings = [
    plot.case !== undefined &&
      plot.case !== shown.id &&
      `The chosen case is not among these runs, so this is ${shown.label}.`,
    undivided.length > 0 &&
      `These layers have no bars, as the baseline has 0 or no value there: ${listNames(undivided)}.`,
    unshared.length > 0 && `Only some of the runs have these layers: ${listNames(unshared)}.`,
  ].filter((warning) => warning !== false)
  return {
    figure,
    table,
    shown: [table.by.path],
    explainAbsence: (row) =>
      rows.includes(row) && !row.layers
        ? { reason: 'they have no layers', chosen: false }
        : { reason: `the chart has the layers of ${shown.label} alone`, chosen: true },
    warnings,
  }
}

/** A group of bars for each layer of one case. Layers are matched by name, so a row that lacks one has no bar there. */
export const LAYER_CHART: Chart<BarFigure> = {
  listRowsNeedingLayers: listCaseRows,
  check: checkLayers,
  draw: drawLayers,
}
