import { type ExportOptions, FORMATS } from '../../../shared/figure/options'
import { withApi } from '../client'
import { replaceFile } from '../../files/output'
import { formatOf } from '../flags'
import { type JsonFlag, print } from '../print'

export interface ExportFlags extends JsonFlag, Partial<Omit<ExportOptions, 'format'>> {
  readonly out: string
}

export async function exportFile(
  outDir: string,
  experiment: string,
  flags: ExportFlags,
): Promise<void> {
  const { out } = flags
  const format = formatOf(out, FORMATS)
  // People count comparisons from 1.
  const comparison = flags.comparison === undefined ? undefined : flags.comparison - 1
  await withApi({ outDir }, async (api) => {
    const file = await api.experiments.export({
      experiment,
      options: { ...flags, format, comparison },
    })
    replaceFile(out, new Uint8Array(await file.arrayBuffer()))
    const missing = (await api.experiments.progress({ experiment })).filter(
      ({ status }) => status !== 'done',
    )
    if (missing.length > 0)
      console.error(`Warning: ${missing.length} runs have no result, and are left out.`)
    print(flags, { out }, () => `Wrote ${out}`)
  })
}
