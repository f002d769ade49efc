import { InputError } from '../../../sim/base/errors'
import { type Entry, suggest } from '../../../sim/base/registry'
import { catalog } from '../../api/catalog'
import { type JsonFlag, print, table } from '../print'

export function list(kind: string, flags: JsonFlag): void {
  const kinds = new Map<string, readonly Entry[]>(Object.entries({ ...catalog() }))
  const items = kinds.get(kind.toLowerCase())
  if (!items) throw new InputError(`Cannot list "${kind}".${suggest(kind, [...kinds.keys()])}`)
  print(flags, { items }, () => table(items.map(({ name, description }) => [name, description])))
}
