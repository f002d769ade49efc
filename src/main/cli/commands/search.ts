import { randomUUID } from 'node:crypto'
import type { Api } from '../../../shared/api/contract'
import type { SlurmOptions } from '../../../shared/api/slurm'
import {
  describeDesign,
  describeSearch,
  DESIGN_HEADER,
  designCells,
  objectiveLabel,
  OBJECTIVE_LABELS,
  optimaRows,
  orderRows,
  penaltyRows,
  searchLabel,
} from '../../../shared/text/hardware-search'
import { ordersFigure, penaltyFigure, spaceFigure } from '../../../shared/figure/of-search'
import type { SEARCH_VIEWS } from '../../../shared/figure/options'
import { InputError } from '../../../sim/base/errors'
import { replaced, validate } from '../../../sim/base/schema'
import type { OrderValues } from '../../../sim/methods/deepopt/hardware-search/layers'
import type { SearchResult } from '../../../sim/methods/deepopt/hardware-search/search'
import {
  SEARCH_SETTINGS,
  type SearchSettings,
} from '../../../sim/methods/deepopt/hardware-search/settings'
import { withApi } from '../client'
import { type FigureFlags, figureWriter } from '../figure-file'
import { readSlurmOptions, type SlurmFlags } from '../outcome'
import { blamingOverrides, parseOverride } from '../overrides'
import { type JsonFlag, plain, print, table } from '../print'
import { imported } from '../../files/spec'
import { bar, withProgress } from '../watch'

export interface SearchFlags extends JsonFlag, FigureFlags, SlurmFlags {
  readonly weights?: string
  readonly metric?: string
  readonly budget?: string
  readonly set?: readonly string[]
  readonly front?: boolean
  readonly point?: number
  readonly layers?: boolean
  readonly save?: string | true
  readonly view?: (typeof SEARCH_VIEWS)[number]
}

function readSearchSettings({ metric, budget, set = [] }: SearchFlags): SearchSettings {
  const overrides = set.map((text) => parseOverride(text, '--set', 'array.step=4'))
  try {
    const given = overrides.reduce<unknown>(
      (fields, { path, value }) => replaced(fields, path.split('.'), value),
      { metric, budgetMm2: budget },
    )
    return validate(SEARCH_SETTINGS, given)
  } catch (error) {
    throw blamingOverrides(error, overrides)
  }
}

async function runSearch(
  api: Api,
  networks: { workload: string; weight: unknown }[],
  settings: SearchSettings,
  slurm: SlurmOptions | undefined,
): Promise<SearchResult> {
  const id = { search: randomUUID() }
  const result = await withProgress(
    api.designs.search({ ...id, networks, settings, slurm }),
    async () => bar(await api.designs.progress(id)),
    () => void api.designs.cancel(id),
  )
  if (!result) throw new Error('The search was cancelled.')
  return result
}

export async function search(
  outDir: string,
  names: readonly string[],
  flags: SearchFlags,
): Promise<void> {
  const settings = readSearchSettings(flags)
  const { metric } = settings
  const slurm = readSlurmOptions(flags)
  const write = figureWriter(flags)
  const weights = flags.weights?.split(',') ?? names.map(() => 1)
  if (weights.length !== names.length)
    throw new InputError(`--weights needs one number for each of the ${names.length} networks.`)
  await withApi({ outDir }, async (api) => {
    const workloads = await Promise.all(names.map((name) => imported(name, '.', api)))
    const networks = workloads.map((workload, index) => ({ workload, weight: weights[index] }))
    const result = await runSearch(api, networks, settings, slurm)
    const front = result.metrics[metric].front.toReversed()
    const design = front[(flags.point ?? 1) - 1]
    if (!design) throw new InputError(`--point: The Pareto front has ${front.length} designs.`)
    const orders = await Promise.all(
      workloads.map((workload) => api.designs.orders({ workload, design, settings })),
    )
    const name = flags.save === true ? undefined : flags.save
    const saved =
      flags.save === undefined ? undefined : await api.designs.save({ name, design, settings })
    const figures = {
      space: () => spaceFigure(result, metric),
      orders: () => ordersFigure(orders.flat(), metric),
      penalties: () => penaltyFigure(result, metric),
    }
    await write?.(api, figures[flags.view ?? 'space'](), 'Hardware search')
    print(flags, { ...result, design, orders, saved: saved ?? null }, () =>
      [
        describeDesigns(result, flags),
        ...(flags.layers
          ? orders.map((layers, index) =>
              describeOrders(result, index, layers, describeDesign(design)),
            )
          : []),
        result.notes.map((note) => `Note: ${note}`).join('\n'),
        ...(saved
          ? [`Saved ${describeDesign(design)}. Use it with --accelerator "${saved.name}".`]
          : []),
      ].join('\n\n'),
    )
  })
}

export function describeDesigns(result: SearchResult, { front }: SearchFlags): string {
  const { metric } = result.settings
  const parts = [describeSearch(result), table(optimaRows(result), 1)]
  if (front) {
    const rows = result.metrics[metric].front
      .toReversed()
      .map((design, index) => [String(index + 1), ...designCells(design)])
    parts.push(
      `The Pareto front\n${table([['Point', ...DESIGN_HEADER, searchLabel(result, metric)], ...rows], 0)}`,
    )
  }
  if (result.networks.length > 1) {
    const title = `${OBJECTIVE_LABELS[metric].name} of each network, over that on its own best design`
    parts.push(`${title}\n${table(penaltyRows(result, metric), 2)}`)
  }
  return parts.join('\n\n')
}

function describeOrders(
  { networks, settings }: SearchResult,
  network: number,
  layers: readonly OrderValues[],
  design: string,
): string {
  const title = `${objectiveLabel(settings.metric)} of ${plain(networks[network]!.name)} on ${design}`
  return `${title}\n${table(orderRows(layers), 1)}`
}
