import { type Comparison, comparisonsOf } from '../../../shared/comparison'
import { shortLayerName } from '../../../sim/workload/names'
import { describeNest, describeSteps, TENSOR_ROWS } from '../../../shared/plan-text'
import type { Run } from '../../../shared/records'
import {
  ORDER_NOTE,
  waterfallFigure,
  waterfallMetric,
  waterfallRows,
} from '../../../shared/waterfall'
import { InputError } from '../../../sim/base/errors'
import { suggest } from '../../../sim/base/registry'
import { METRICS } from '../../../sim/experiment/metrics'
import type { PlanView } from '../../../sim/experiment/plan-view'
import { withApi } from '../client'
import { type FigureFlags, figureWriter } from '../figure-file'
import { type JsonFlag, plain, print, table } from '../print'

interface ComparisonFlag extends JsonFlag {
  /** From 1. */
  readonly comparison?: number
}

export interface PlanFlags extends ComparisonFlag {
  readonly scheme?: string
}

export interface WaterfallFlags extends ComparisonFlag, FigureFlags {
  readonly from?: string
  readonly to?: string
  readonly metric?: string
}

function finishedIn(runs: readonly Run[], { comparison }: ComparisonFlag): Run[] {
  const all = comparisonsOf(runs)
  const chosen: Comparison | undefined =
    comparison || all.length === 1 ? all[(comparison ?? 1) - 1] : undefined
  if (!chosen) {
    const choices = all.slice(0, 20).map(({ index, label }) => `${index + 1} (${label})`)
    throw new InputError(`Choose one with --comparison: ${choices.join(', ')}.`)
  }
  const finished = chosen.runs.filter(({ metrics }) => metrics)
  if (finished.length === 0) throw new InputError(`No run of ${chosen.label} has finished.`)
  return finished
}

function runOf(runs: readonly Run[], name: string): Run {
  const run =
    runs.find(({ scheme }) => scheme === name) ??
    runs.find(({ scheme }) => scheme.toLowerCase() === name.trim().toLowerCase())
  if (run) return run
  const known = runs.map(({ scheme }) => scheme)
  throw new InputError(`No finished run has the scheme "${name}".${suggest(name, known)}`)
}

/** By its name, as `show --layers` or `inspect` gives it, or by its number from 1. */
function layerIndex({ layers }: Run, layer: string): number {
  if (layers.length === 0)
    throw new InputError('A trace or a pattern has no layers, and so no plan.')
  const names = layers.map(({ name }) => name)
  const numbers = names.map((_, index) => String(index + 1))
  const found = [names, names.map(shortLayerName), numbers]
    .map((all) => all.indexOf(layer))
    .find((index) => index >= 0)
  if (found !== undefined) return found
  throw new InputError(`No layer is named "${layer}".${suggest(layer, names.map(shortLayerName))}`)
}

function describePlan(view: PlanView & { scheme: string }): string {
  const { tensors } = view
  const rows = TENSOR_ROWS.map(([label, text]) => [label, ...tensors.map(text)])
  return [
    plain(`${view.name} under ${view.scheme}. ${describeSteps(view)}`),
    describeNest(view).join('\n'),
    table([['', ...tensors.map(({ tensor }) => tensor)], ...rows], 1),
    ...view.notes.map((note) => `Note: ${note}`),
  ].join('\n\n')
}

export function plan(
  outDir: string,
  experiment: string,
  layer: string,
  flags: PlanFlags,
): Promise<void> {
  return withApi({ outDir }, async (api) => {
    const finished = finishedIn((await api.experiments.get({ experiment })).runs, flags)
    const runs = flags.scheme === undefined ? finished : [runOf(finished, flags.scheme)]
    const plans = await Promise.all(
      runs.map(async (run) => ({
        scheme: run.scheme,
        ...(await api.experiments.plan({ experiment, run: run.id, layer: layerIndex(run, layer) })),
      })),
    )
    print(flags, { plans }, () => plans.map(describePlan).join('\n\n\n'))
  })
}

export async function waterfall(
  outDir: string,
  experiment: string,
  flags: WaterfallFlags,
): Promise<void> {
  const write = figureWriter(flags)
  await withApi({ outDir }, async (api) => {
    const runs = finishedIn((await api.experiments.get({ experiment })).runs, flags)
    const metric = METRICS.get(flags.metric ?? waterfallMetric(runs))
    const [given, wanted] = [flags.from, flags.to].map((name) =>
      name === undefined ? name : runOf(runs, name),
    )
    const to = wanted ?? runs.find((run) => run !== given)
    const from = given ?? runs.findLast((run) => run !== to)
    if (!from || !to) throw new InputError('A waterfall needs two finished schemes.')
    const steps = await api.experiments.waterfall({ experiment, from: from.id, to: to.id })
    const rows = waterfallRows(steps, metric)
    await write?.(api, waterfallFigure(steps, metric), `From ${from.scheme} to ${to.scheme}`)
    print(flags, steps, () =>
      [plain(steps.workload), table(rows, 2), '', `Note: ${ORDER_NOTE}`].join('\n'),
    )
  })
}
