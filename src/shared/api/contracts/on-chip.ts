import { oc, type } from '@orpc/contract'
import { z } from 'zod'
import type { TimelineView } from '../../../sim/explain/timeline-view'
import type { BankReport, BankSplit } from '../../../sim/methods/rolling/explain/bank-report'
import { BUFFER_KINDS } from '../../../sim/methods/rolling/hardware/layer'
import { JOB_OPTIONS } from '../jobs'
import { LAYER_OF_RUN } from './ids'

const RANGE = z
  .object({ fromNs: z.number(), toNs: z.number() })
  .refine(({ fromNs, toNs }) => fromNs < toNs, 'A range must end after it starts.')

export const ON_CHIP_CONTRACT = {
  /** What goes on inside a finished run of a network. */
  onChip: {
    timeline: oc
      .input(LAYER_OF_RUN.extend({ columns: z.int().min(1).max(10_000), range: RANGE.optional() }))
      .output(type<TimelineView>()),
    perfetto: oc
      .input(LAYER_OF_RUN.omit({ run: true }).extend({ runs: z.array(z.string()) }))
      .output(type<Blob>()),
    split: oc.input(LAYER_OF_RUN).output(type<BankSplit | null>()),
    /** Simulates a layer's banks cycle by cycle. */
    banks: oc
      .input(
        LAYER_OF_RUN.extend({
          ...JOB_OPTIONS.shape,
          layer: z.int(),
          buffers: z.enum(BUFFER_KINDS).optional(),
          cyclesPerWord: z.int().min(1).max(1024).optional(),
          trace: z.boolean().optional(),
        }),
      )
      .output(type<BankReport>()),
    /** The address generators' programs as CSV. */
    programs: oc.input(LAYER_OF_RUN).output(type<Blob>()),
  },
}
