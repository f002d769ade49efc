import { oc, type } from '@orpc/contract'
import { z } from 'zod'
import type { Preset } from '../../../sim/chip/accelerator'
import type { OrderValues } from '../../../sim/methods/deepopt/hardware-search/layers'
import type { SearchResult } from '../../../sim/methods/deepopt/hardware-search/search'
import { SLURM_OPTIONS } from '../slurm'

/** The id of a search's job, which the caller chooses. */
const search = z.object({ search: z.uuid() })
const size = z.int().positive()
const design = z.object({
  design: z.object({ rows: size, columns: size, weightKiB: size, inputKiB: size, outputKiB: size }),
  settings: z.unknown(),
})

export const DESIGNS_CONTRACT = {
  designs: {
    /** Searches for hardware. Answers once that is done, or with `null` once it is cancelled. */
    search: oc
      .input(
        search.extend({
          networks: z.array(z.object({ workload: z.string(), weight: z.unknown() })),
          settings: z.unknown(),
          slurm: SLURM_OPTIONS.optional(),
        }),
      )
      .output(type<SearchResult | null>()),
    progress: oc.input(search).output(type<number>()),
    cancel: oc.input(search).output(type<void>()),
    /** What each loop order costs each layer on a design. */
    orders: oc.input(design.extend({ workload: z.string() })).output(type<OrderValues[]>()),
    /** Makes a design an accelerator that experiments can name. */
    save: oc.input(design.extend({ name: z.string().optional() })).output(type<Preset>()),
  },
}
