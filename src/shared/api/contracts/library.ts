import { oc, type } from '@orpc/contract'
import { z } from 'zod'
import { text } from '../../../sim/base/schema'
import type { Catalog, Library } from '../../records/records'

const itemKind = z.object({ kind: z.enum(['accelerators', 'devices']) })

export const LIBRARY_CONTRACT = {
  catalog: oc.output(type<Catalog>()),
  library: {
    list: oc.output(type<Library>()),
    add: oc.input(itemKind.extend({ item: z.unknown() })).output(type<void>()),
    remove: oc.input(itemKind.extend({ name: z.string() })).output(type<void>()),
    /** Renames an imported workload. With `null`, it is no longer listed. */
    relabel: oc
      .input(z.object({ workload: z.string(), fileName: text(4096).nullable() }))
      .output(type<void>()),
  },
}
