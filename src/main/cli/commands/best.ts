import {
  boundCells,
  boundHeader,
  listBoundNotes,
  chooseObjective,
} from '../../../shared/text/bounds'
import { rooflineFigure } from '../../../shared/figure/of-bounds'
import {
  finalistRows,
  MAPPING_FORMATS,
  mappingFile,
  workloadRows,
} from '../../../shared/api/search-results'
import { FieldError, InputError } from '../../../sim/base/errors'
import { searchNotes } from '../../../sim/search/best/final'
import { parseSpec } from '../../../sim/experiment/spec'
import { MAP_WARNING } from '../../../sim/mapping/write'
import type { Effort, Objective } from '../../../sim/methods/best/goal'
import { saveBlob } from '../../files/output'
import { chosenIn, onlyRun, type SchemeFlag } from '../choose'
import { withApi } from '../client'
import { type FigureFlags, figureWriter } from '../figure-file'
import { pickFormat } from '../flags'
import { blamingOverrides, parseOverride, withOverrides } from '../overrides'
import { type JsonFlag, plain, print, table } from '../print'
import { watchJobs } from '../watch'
import { withFilesRead } from '../../files/spec'

export interface BoundFlags extends SchemeFlag, FigureFlags {
  readonly objective?: Objective
}

export interface MappingFlags extends JsonFlag {
  readonly device?: string
  readonly objective?: Objective
  readonly effort?: Effort
  readonly set?: readonly string[]
  readonly out?: string
}

export async function bound(outDir: string, experiment: string, flags: BoundFlags): Promise<void> {
  const draw = figureWriter(flags)
  await withApi({ outDir }, async (api) => {
    const run = onlyRun(chosenIn((await api.experiments.get({ experiment })).runs, flags))
    const view = await api.best.bounds({ experiment, run: run.id })
    const objective = flags.objective ?? chooseObjective(run)
    if (draw) {
      const figure = rooflineFigure(view)
      if (!figure)
        throw new InputError(
          'A roofline needs a timed run, with layers that do MACs and move data.',
        )
      await draw(api, figure, `The roofline of ${run.workload} under ${run.scheme}`)
    }
    const rows = [...view.layers.filter(({ limit }) => limit), view.total].map((row) =>
      boundCells(row, objective),
    )
    print(flags, { scheme: run.scheme, ...view }, () =>
      [
        plain(`${run.workload} under ${run.scheme}`),
        table([boundHeader(view, objective), ...rows], 1),
        ...listBoundNotes(view, objective).map((note) => `Note: ${note}`),
      ].join('\n'),
    )
  })
}

export async function searchMapping(
  outDir: string,
  workloads: readonly string[],
  flags: MappingFlags,
): Promise<void> {
  const { device, objective, effort, out } = flags
  const format = out === undefined ? undefined : pickFormat(out, MAPPING_FORMATS)
  const overrides = (flags.set ?? []).map((text) => parseOverride(text, '--set', 'dram.channels=2'))
  try {
    const wanted = withOverrides(
      parseSpec({ workloads, schemes: 'best', dram: { device }, objective, effort }),
      overrides,
    )
    if (
      wanted.schemes.length > 1 ||
      wanted.schemes[0]!.name !== 'best' ||
      Object.keys(wanted.sweep).length > 0
    )
      throw new InputError('--set takes fields of dram and cpu here.')
    await withApi({ outDir }, async (api) => {
      const spec = await withFilesRead(wanted, '.', api)
      const { detail, ...found } = await watchJobs(api, api.best.mapping({ spec }))
      if (format) {
        if (found.search.mapping.name === 'dream-online')
          throw new InputError(
            'dream-online did best, and it changes its mapping as it runs. No file was written.',
          )
        await saveBlob(out!, mappingFile(detail, format))
        console.error(format === 'map' ? `Wrote ${out}\nWarning: ${MAP_WARNING}` : `Wrote ${out}`)
      }
      print(flags, { ...found, matrix: detail.matrix }, () =>
        [
          table(finalistRows(found.search, null), 1),
          table(workloadRows(found), 1),
          searchNotes(found.search)
            .map((note) => `Note: ${note}`)
            .join('\n'),
        ].join('\n\n'),
      )
    })
  } catch (error) {
    const blamed = blamingOverrides(error, overrides)
    throw blamed instanceof FieldError ? new InputError(blamed.problem) : blamed
  }
}
