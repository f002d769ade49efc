import { join } from 'node:path'
import { FORMATS } from '../../../shared/figure/options'
import { choice, validate } from '../../../sim/base/schema'
import { exportFigures } from '../../api/figures'
import { makeFolder, saveBlob } from '../../files/output'
import { withApi } from '../client'
import { type JsonFlag, print, warn } from '../print'

export interface FiguresFlags extends JsonFlag {
  readonly out: string
  readonly formats: string
}

export function figures(outDir: string, project: string, flags: FiguresFlags): Promise<void> {
  const formats = flags.formats.split(',').map((format) => validate(choice(FORMATS), format))
  return withApi({ outDir }, async (_, { store }) => {
    const { id } = store.projects.find(project)
    const { files: made, warnings } = await exportFigures(store, id, formats)
    makeFolder(flags.out)
    for (const [name, file] of made) await saveBlob(join(flags.out, name), file)
    const files = [...made.keys()].map((name) => join(flags.out, name))
    warn(warnings)
    print(flags, { files }, () => files.map((path) => `Wrote ${path}`).join('\n'))
  })
}
