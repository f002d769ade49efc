import { describeNest, describeSteps, TENSOR_ROWS } from '../../../shared/text/plan'
import { ORDER_NOTE, waterfallMetric, waterfallRows } from '../../../shared/text/waterfall'
import { waterfallFigure } from '../../../shared/figure/of-waterfall'
import { InputError } from '../../../sim/base/errors'
import { METRICS } from '../../../sim/run/metrics'
import type { PlanView } from '../../../sim/explain/plan'
import {
  chosenIn,
  type ComparisonFlag,
  finishedIn,
  layerIndex,
  findRun,
  type SchemeFlag,
} from '../choose'
import { withApi } from '../client'
import { type FigureFlags, figureWriter } from '../figure-file'
import { plain, print, table } from '../print'
import { watchJobs } from '../watch'

export interface WaterfallFlags extends ComparisonFlag, FigureFlags {
  readonly from?: string
  readonly to?: string
  readonly metric?: string
}

function describePlan(view: PlanView & { scheme: string }): string {
  const { tensors } = view
  if (view.fusedInto !== null)
    return plain(`${view.name} under ${view.scheme}: ${describeNest(view)[0]}.`)
  const rows = TENSOR_ROWS.map(([label, text]) => [label, ...tensors.map(text)])
  return [
    plain(`${view.name} under ${view.scheme}. ${describeSteps(view)}`),
    describeNest(view).map(plain).join('\n'),
    table([['', ...tensors.map(({ tensor }) => tensor)], ...rows], 1),
    ...view.notes.map((note) => `Note: ${plain(note)}`),
  ].join('\n\n')
}

export function plan(
  outDir: string,
  experiment: string,
  layer: string,
  flags: SchemeFlag,
): Promise<void> {
  return withApi({ outDir }, async (api) => {
    const runs = chosenIn((await api.experiments.get({ experiment })).runs, flags)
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
      name === undefined ? name : findRun(runs, name),
    )
    const others = runs.filter((run) => run !== given)
    const to = wanted ?? others.find(({ search }) => search) ?? others[0]
    if (!to) throw new InputError('A waterfall needs two finished schemes.')
    const from = given ?? (to.search ? undefined : runs.findLast((run) => run !== to))
    const steps = await watchJobs(
      api,
      api.experiments.waterfall({ experiment, from: from?.id, to: to.id }),
    )
    const rows = waterfallRows(steps, metric)
    await write?.(api, waterfallFigure(steps, metric), `From ${steps.from} to ${steps.to}`)
    print(flags, steps, () =>
      [plain(steps.workload), table(rows, 2), '', `Note: ${ORDER_NOTE}`].join('\n'),
    )
  })
}
