import { api } from './context'
import { BEST_ROUTES } from './routes/best'
import { DESIGNS_ROUTES } from './routes/designs'
import { DRAFTS_ROUTES } from './routes/drafts'
import { EXPERIMENTS_ROUTES } from './routes/experiments'
import { FIGURES_ROUTES } from './routes/figures'
import { JOBS_ROUTES } from './routes/jobs'
import { LIBRARY_ROUTES } from './routes/library'
import { ON_CHIP_ROUTES } from './routes/on-chip'
import { PROJECTS_ROUTES } from './routes/projects'
import { SHELL_ROUTES } from './routes/shell'
import { STORAGE_ROUTES } from './routes/storage'
import { STUDIES_ROUTES } from './routes/studies'
import { TRANSFERS_ROUTES } from './routes/transfers'
import { WORKLOADS_ROUTES } from './routes/workloads'

/** The handlers of the contract, from one file for each subject. */
export const router = api.router({
  ...BEST_ROUTES,
  ...DESIGNS_ROUTES,
  ...DRAFTS_ROUTES,
  ...EXPERIMENTS_ROUTES,
  ...FIGURES_ROUTES,
  ...JOBS_ROUTES,
  ...LIBRARY_ROUTES,
  ...ON_CHIP_ROUTES,
  ...PROJECTS_ROUTES,
  ...SHELL_ROUTES,
  ...STORAGE_ROUTES,
  ...STUDIES_ROUTES,
  ...TRANSFERS_ROUTES,
  ...WORKLOADS_ROUTES,
})
