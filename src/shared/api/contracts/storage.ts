import { oc, type } from '@orpc/contract'
import { z } from 'zod'
import type { DoctorReport, Space, Unused } from '../../records/storage'

export const STORAGE_CONTRACT = {
  storage: {
    /** What takes up the data folder's space, and what of it nothing needs. */
    space: oc.output(type<Space & { unused: Unused[] }>()),
    /** Checks the data folder, repairs it, and removes what nothing needs. With `dryRun`, it only looks. */
    doctor: oc.input(z.object({ dryRun: z.boolean() })).output(type<DoctorReport>()),
  },
}
