import { InputError } from '../../../sim/base/errors'
import { type Entry, suggest } from '../../../sim/base/registry'
import { catalog } from '../../api/catalog'
import { allPresets } from '../presets'
import { type JsonFlag, print, table } from '../print'

export async function list(outDir: string, kind: string, flags: JsonFlag): Promise<void> {
  const presets = kind.toLowerCase() === 'accelerators' ? await allPresets(outDir) : undefined
  const kinds = new Map<string, readonly Entry[]>(Object.entries({ ...catalog(presets) }))
  const items = kinds.get(kind.toLowerCase())
  if (!items) throw new InputError(`Cannot list "${kind}".${suggest(kind, [...kinds.keys()])}`)
  print(flags, { items }, () => table(items.map(({ name, description }) => [name, description])))
}
