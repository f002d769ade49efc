import type { Api } from '../../../shared/api/contract'
import { type ExportOptions, FORMATS } from '../../../shared/figure/options'
import { type RunFileFormat, RUN_FILE_FORMATS } from '../../../shared/api/search-results'
import { InputError } from '../../../sim/base/errors'
import { MAP_WARNING } from '../../../sim/mapping/write'
import { summarise } from '../answer'
import { chosenIn, onlyRun } from '../choose'
import { withApi } from '../client'
import { saveBlob } from '../../files/output'
import { pickFormat } from '../flags'
import { type JsonFlag, print, warn } from '../print'

export interface ExportFlags extends JsonFlag, Partial<Omit<ExportOptions, 'format'>> {
  readonly out: string
  readonly scheme?: string
}

/** Writes one run's plans or its mapping. */
async function exportRun(
  api: Api,
  experiment: string,
  format: RunFileFormat,
  flags: ExportFlags,
): Promise<void> {
  const { out } = flags
  const run = onlyRun(chosenIn((await api.experiments.get({ experiment })).runs, flags))
  await saveBlob(out, await api.best.takeAway({ experiment, run: run.id, format }))
  if (format === 'map') console.error(`Warning: ${MAP_WARNING}`)
  print(flags, { out }, () => `Wrote ${out}`)
}

export async function exportFile(
  outDir: string,
  experiment: string,
  flags: ExportFlags,
): Promise<void> {
  const { out } = flags
  const ending = pickFormat(out, [...FORMATS, ...RUN_FILE_FORMATS])
  const format = FORMATS.find((each) => each === ending)
  if (!format)
    return withApi({ outDir }, (api) => exportRun(api, experiment, ending as RunFileFormat, flags))
  if (flags.scheme !== undefined)
    throw new InputError(
      `A figure or a table has all the schemes. --scheme goes with .${RUN_FILE_FORMATS.join(', .')}.`,
    )
  // People count comparisons from 1.
  const comparison = flags.comparison === undefined ? undefined : flags.comparison - 1
  await withApi({ outDir }, async (api) => {
    const file = await api.experiments.export({
      experiment,
      options: { ...flags, format, comparison },
    })
    await saveBlob(out, file)
    const results = await api.experiments.get({ experiment, layers: false })
    const runs = results.runs.filter((run) => run.comparison === (comparison ?? run.comparison))
    if (format !== 'bib') warn(summarise({ ...results, runs }).warnings)
    print(flags, { out }, () => `Wrote ${out}`)
  })
}
