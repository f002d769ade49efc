import { InputError } from '../../sim/base/errors'
import { metricReader } from './comparison'
import type { BarFigure } from '../figure/figure'
import { barsFor } from '../figure/spec'
import { type PairedLayer, pairLayers } from './pair-layers'
import type { Run } from '../api/records'
import type { Case } from './arrange'
import { referencesOf } from './bars'
import type { Drawing } from './drawing'
import { listNames } from './labels'
import type { Plot } from './plot'
import type { Reading } from './reading'

export function caseOf({ cases }: Reading, plot: Plot): Case {
  return cases.find(({ id }) => id === plot.case) ?? cases[0]!
}

/** The layers of one case. They are matched by name, so a run that lacks one has no bar there. */
export function layerBars(reading: Reading, plot: Plot): Drawing<BarFigure> {
  const shown = caseOf(reading, plot)
  const runs: Run[] = [...shown.entries.values()].map(({ run }) => run)
  const all = pairLayers(runs.map(({ layers }) => layers))
  if (all.length === 0) throw new InputError('A trace or a pattern has no layers.')
  const read = metricReader(
    reading.metric,
    reading.entries.map(({ run }) => run),
  )
  const readLayer = (
    reader: typeof read,
    run: Run | undefined,
    pair: PairedLayer,
  ): number | null => {
    const index = run ? pair.indices[runs.indexOf(run)]! : null
    return run && index !== null ? reader(run, run.layers[index]!.metrics) : null
  }
  const { baseline } = reading
  const divisors = all.map((pair) =>
    baseline === undefined ? 1 : readLayer(read, shown.entries.get(baseline)?.run, pair),
  )
  const bars = reading.series.flatMap(({ name, id, color, hatch, value }) => {
    const run = shown.entries.get(value)?.run
    if (!run) return []
    const values = all.map((pair, index) => {
      const own = readLayer(read, run, pair)
      const divisor = divisors[index]
      return own === null || !divisor ? null : own / divisor
    })
    return {
      name,
      id,
      color,
      hatch,
      values,
      runs: values.map((own) => (own === null ? [] : [run.id])),
    }
  })
  const names = all.map(({ label }) => label)
  const figure = {
    ...barsFor(reading.unit, reading.label, names, bars),
    sequenceLabel: 'Layer',
    references: referencesOf(reading, (reference) =>
      all.map((pair) => runs.flatMap((run) => readLayer(reference, run, pair) ?? [])),
    ),
  }

  const undivided = names.filter((_, index) => !divisors[index])
  const unshared = names.filter((_, index) => all[index]!.indices.includes(null))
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
    reading,
    shown: [reading.by.path],
    explainAbsence: () => ({
      reason: `the chart has the layers of ${shown.label} alone`,
      chosen: true,
    }),
    warnings,
  }
}
