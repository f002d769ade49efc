import type { ContractRouterClient } from '@orpc/contract'
import { BEST_CONTRACT } from './contracts/best'
import { DESIGNS_CONTRACT } from './contracts/designs'
import { DRAFTS_CONTRACT } from './contracts/drafts'
import { EXPERIMENTS_CONTRACT } from './contracts/experiments'
import { FIGURES_CONTRACT } from './contracts/figures'
import { JOBS_CONTRACT } from './contracts/jobs'
import { LIBRARY_CONTRACT } from './contracts/library'
import { ON_CHIP_CONTRACT } from './contracts/on-chip'
import { PROJECTS_CONTRACT } from './contracts/projects'
import { SHELL_CONTRACT } from './contracts/shell'
import { STORAGE_CONTRACT } from './contracts/storage'
import { STUDIES_CONTRACT } from './contracts/studies'
import { TRANSFERS_CONTRACT } from './contracts/transfers'
import { WORKLOADS_CONTRACT } from './contracts/workloads'

/** What the three shells can ask for. Bad input is a BAD_REQUEST whose message is for the user. */
export const contract = {
  ...BEST_CONTRACT,
  ...DESIGNS_CONTRACT,
  ...DRAFTS_CONTRACT,
  ...EXPERIMENTS_CONTRACT,
  ...FIGURES_CONTRACT,
  ...JOBS_CONTRACT,
  ...LIBRARY_CONTRACT,
  ...ON_CHIP_CONTRACT,
  ...PROJECTS_CONTRACT,
  ...SHELL_CONTRACT,
  ...STORAGE_CONTRACT,
  ...STUDIES_CONTRACT,
  ...TRANSFERS_CONTRACT,
  ...WORKLOADS_CONTRACT,
}

export type Api = ContractRouterClient<typeof contract>

/** The part of the API through which an experiment's files come in. */
export interface Importing {
  readonly workloads: {
    readonly [Name in 'importNetwork' | 'importMask' | 'linkTrace']: (
      input: Parameters<Api['workloads'][Name]>[0],
    ) => Promise<Awaited<ReturnType<Api['workloads'][Name]>>>
  }
}
