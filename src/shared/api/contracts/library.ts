import { oc, type } from '@orpc/contract'
import { z } from 'zod'
import { text } from '../../../sim/base/schema'
import { HARDWARE_KINDS } from '../../../sim/experiment/hardware-names'
import type { Catalog, Library } from '../../records/records'

const itemKind = z.object({ kind: z.enum(HARDWARE_KINDS) })

export const LIBRARY_CONTRACT = {
  catalog: oc.output(type<Catalog>()),
  library: {
    list: oc.output(type<Library>()),
    add: oc.input(itemKind.extend({ item: z.unknown() })).output(type<void>()),
    /** Renames or edits an item. `before` is the item as it was last seen: if it has changed since, the write is stale. */
    replace: oc
      .input(itemKind.extend({ before: z.unknown(), item: z.unknown() }))
      .output(type<void>()),
    remove: oc
      .input(itemKind.extend({ name: z.string(), before: z.unknown().optional() }))
      .output(type<void>()),
    /** Renames an imported workload. With `null`, it is no longer listed. `before` is the name that it was last seen with. */
    relabel: oc
      .input(
        z.object({
          workload: z.string(),
          fileName: text(4096).nullable(),
          before: z.string().nullish(),
        }),
      )
      .output(type<void>()),
  },
}
