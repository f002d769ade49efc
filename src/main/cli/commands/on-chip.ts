import type { Api } from '../../../shared/api/contract'
import { bankRows, describeUnits, listCycleAccount } from '../../../shared/text/banks'
import { occupancyFigure, ROOMS, splitFigure } from '../../../shared/figure/of-banks'
import { labelPerBatch } from '../../../shared/text/per-batch'
import type { Run } from '../../../shared/records/records'
import { formatValue } from '../../../shared/text/units'
import { InputError } from '../../../sim/base/errors'
import type { BufferKind } from '../../../sim/methods/rolling/hardware/layer'
import type { BankSplit } from '../../../sim/methods/rolling/explain/bank-report'
import { SPAN_KINDS } from '../../../sim/explain/timeline-record'
import { shortLayerName } from '../../../sim/workload/names'
import { saveBlob } from '../../files/output'
import { chosenIn, layerIndex, type SchemeFlag } from '../choose'
import { withApi } from '../client'
import { type FigureFlags, figureWriter } from '../figure-file'
import { pickFormat } from '../flags'
import { plain, print, table } from '../print'
import { watchJobs } from '../watch'

export interface FileFlags extends SchemeFlag {
  readonly out?: string
}

export interface BankFlags extends SchemeFlag, FigureFlags {
  readonly buffers?: BufferKind
  readonly cyclesPerWord?: number
  readonly trace?: string
}

async function write(path: string, file: Blob): Promise<void> {
  await saveBlob(path, file)
  console.error(`Wrote ${path}`)
}

async function loadChosenRuns(api: Api, experiment: string, flags: SchemeFlag): Promise<Run[]> {
  return chosenIn((await api.experiments.get({ experiment })).runs, flags)
}

function findLayerIndex(run: Run, layer: string | undefined): number | undefined {
  return layer === undefined ? undefined : layerIndex(run, layer)
}

/** The one run that suits a command, which --scheme picks where several do. */
function onlyOne(runs: readonly Run[], planner: string): Run {
  const suited = runs.filter(({ settings }) => settings.scheme.planner.name === planner)
  if (suited.length === 1) return suited[0]!
  throw new InputError(
    suited.length === 0
      ? `This needs a finished run with the planner ${planner}.`
      : `Choose one with --scheme: ${suited.map(({ scheme }) => scheme).join(', ')}.`,
  )
}

export async function timeline(
  outDir: string,
  experiment: string,
  name: string | undefined,
  flags: FileFlags,
): Promise<void> {
  const { out } = flags
  if (out !== undefined) pickFormat(out, ['json'])
  await withApi({ outDir }, async (api) => {
    const runs = await loadChosenRuns(api, experiment, flags)
    const layer = findLayerIndex(runs[0]!, name)
    const recording = Promise.all(
      runs.map(async ({ id, scheme }) => {
        const { batch, fromNs, toNs, totalsNs } = await api.onChip.timeline({
          experiment,
          run: id,
          layer,
          columns: 1,
        })
        return { scheme, batch, latencyNs: toNs - fromNs, totalsNs }
      }),
    )
    const timelines = await watchJobs(api, recording)
    if (out !== undefined) {
      const file = api.onChip.perfetto({ experiment, runs: runs.map(({ id }) => id), layer })
      await write(out, await watchJobs(api, file))
    }
    const time = (ns: number): string => formatValue(ns / 1000, 'µs')
    const kinds = SPAN_KINDS.map((kind) => kind.name).filter((kind) =>
      timelines.some(({ totalsNs }) => totalsNs[kind] > 0),
    )
    // The totals of such runs are per image.
    const perImage = timelines.some(({ batch }) => batch !== timelines[0]!.batch)
      ? [['Latency per image', ...timelines.map(({ latencyNs, batch }) => time(latencyNs / batch))]]
      : []
    print(flags, { timelines }, () =>
      table(
        [
          ['', ...timelines.map(({ scheme, batch }) => labelPerBatch(scheme, batch))],
          ['Latency', ...timelines.map(({ latencyNs }) => time(latencyNs))],
          ...kinds.map((kind) => [kind, ...timelines.map(({ totalsNs }) => time(totalsNs[kind]))]),
          ...perImage,
        ],
        1,
      ),
    )
  })
}

function describeSplit(split: BankSplit & { scheme: string }): string {
  const rows = split.layers.flatMap(({ name, taken }, index) =>
    taken
      ? [[String(index + 1), shortLayerName(name), ...ROOMS.map(({ key }) => String(taken[key]))]]
      : [],
  )
  return `${plain(split.scheme)}: ${describeUnits(split)}\n${table([['#', 'Layer', ...ROOMS.map(({ name }) => name)], ...rows], 2)}`
}

async function showSplits(api: Api, experiment: string, flags: BankFlags): Promise<void> {
  const draw = figureWriter(flags)
  if (flags.buffers ?? flags.cyclesPerWord ?? flags.trace)
    throw new InputError('--buffers, --cycles-per-word and --trace need a layer to simulate.')
  const all = (await loadChosenRuns(api, experiment, flags)).map(async ({ id, scheme }) => {
    const split = await api.onChip.split({ experiment, run: id })
    return split ? [{ scheme, ...split }] : []
  })
  const splits = (await Promise.all(all)).flat()
  if (splits.length === 0)
    throw new InputError('No such run splits the SRAM anew, as rolling, autoopt and residency do.')
  if (draw && splits.length > 1)
    throw new InputError(
      `A figure shows one split. Choose it with --scheme: ${splits.map(({ scheme }) => scheme).join(', ')}.`,
    )
  await draw?.(api, splitFigure(splits[0]!), `The split of the SRAM under ${splits[0]!.scheme}`)
  print(flags, { splits }, () => splits.map(describeSplit).join('\n\n'))
}

async function simulateLayer(
  api: Api,
  experiment: string,
  name: string,
  flags: BankFlags,
): Promise<void> {
  const draw = figureWriter(flags)
  const run = onlyOne(await loadChosenRuns(api, experiment, flags), 'rolling')
  const { buffers, cyclesPerWord } = flags
  const place = { experiment, run: run.id, layer: layerIndex(run, name) }
  const simulation = api.onChip.banks({
    ...place,
    buffers,
    cyclesPerWord,
    trace: flags.trace !== undefined,
  })
  const { trace, ...report } = await watchJobs(api, simulation)
  await draw?.(api, occupancyFigure(report), `The banks during ${report.name}`)
  if (flags.trace !== undefined) await write(flags.trace, new Blob([trace!]))
  const remarks = [...report.faults, ...report.notes.map((note) => `Note: ${note}`)]
  print(flags, report, () =>
    [
      plain(`${report.name} on ${report.buffers} buffers`),
      table(bankRows(report), 1),
      '',
      table(listCycleAccount(report), 1),
      ...remarks,
    ].join('\n'),
  )
  if (report.violations > 0) process.exitCode = 1
}

export function banks(
  outDir: string,
  experiment: string,
  layer: string | undefined,
  flags: BankFlags,
): Promise<void> {
  return withApi({ outDir }, (api) =>
    layer === undefined
      ? showSplits(api, experiment, flags)
      : simulateLayer(api, experiment, layer, flags),
  )
}

export async function programs(
  outDir: string,
  experiment: string,
  layer: string | undefined,
  flags: Required<FileFlags>,
): Promise<void> {
  const { out } = flags
  pickFormat(out, ['csv'])
  await withApi({ outDir }, async (api) => {
    const run = onlyOne(await loadChosenRuns(api, experiment, flags), 'autoopt')
    const file = await api.onChip.programs({
      experiment,
      run: run.id,
      layer: findLayerIndex(run, layer),
    })
    await saveBlob(out, file)
    print(flags, { out }, () => `Wrote ${out}`)
  })
}
