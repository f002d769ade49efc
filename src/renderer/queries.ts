import { useQuery, type UseQueryResult } from '@tanstack/react-query'
import {
  type Catalog,
  type ExperimentSummary,
  type HistoryPage,
  type ImportedWorkload,
  isActive,
  type Project,
} from '../shared/records'
import type { NetworkSummary, PerTensor } from '../sim/workload/summary'
import { api } from './api'

/** The CLI shares the data folder, so lists are asked for again now and then. */
export const IDLE_POLL_MS = 3000
export const ACTIVE_POLL_MS = 300

export function useCatalog(): UseQueryResult<Catalog> {
  return useQuery({ queryKey: ['catalog'], queryFn: () => api.catalog() })
}

export function useProjects(): UseQueryResult<Project[]> {
  return useQuery({
    queryKey: ['projects'],
    queryFn: () => api.projects.list(),
    refetchInterval: IDLE_POLL_MS,
  })
}

export function useExperiments(page: HistoryPage): UseQueryResult<ExperimentSummary[]> {
  return useQuery({
    queryKey: ['experiments', page],
    queryFn: () => api.experiments.list(page),
    refetchInterval: ({ state }) =>
      state.data?.some(({ status }) => isActive(status)) ? ACTIVE_POLL_MS : IDLE_POLL_MS,
  })
}

export function useImportedWorkloads(): UseQueryResult<ImportedWorkload[]> {
  return useQuery({ queryKey: ['workloads'], queryFn: () => api.workloads.list() })
}

export function useWorkloadSummary(
  workload: string,
  bits: PerTensor,
): UseQueryResult<NetworkSummary | { requests: string }> {
  return useQuery({
    queryKey: ['workload', workload, bits],
    queryFn: () => api.workloads.inspect({ workload, bits }),
  })
}
