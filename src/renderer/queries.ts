import { keepPreviousData, QueryClient, useQuery, type UseQueryResult } from '@tanstack/react-query'
import {
  type Catalog,
  type ExperimentSummary,
  type HistoryPage,
  type ImportedWorkload,
  isActive,
  type Project,
  type SourcedRun,
} from '../shared/records/records'
import type { Saved } from '../shared/api/saved'
import type { NetworkSummary, PerTensor } from '../sim/workload/summary'
import { api } from './api'
import { KEEPING_ALL_KEYS } from './query-keys'

/** The CLI shares the data folder, so lists are asked for again now and then. */
export const IDLE_POLL_MS = 3000
export const ACTIVE_POLL_MS = 300

/** The options of a query that notices what another tab or the CLI changes. */
export const WATCHED = { refetchInterval: IDLE_POLL_MS, refetchOnWindowFocus: true } as const

// The API is on this machine, so being offline changes nothing and a retry cures nothing.
const local = { networkMode: 'always', retry: false } as const
export const queries = new QueryClient({
  defaultOptions: {
    queries: { ...local, ...KEEPING_ALL_KEYS, refetchOnWindowFocus: false },
    mutations: local,
  },
})

/** Asks again for all that a change to a project may touch. */
export async function refresh(): Promise<void> {
  const keys = [
    'projects',
    'experiments',
    'results',
    'listed',
    'saved',
    'library',
    'workloads',
    'catalog',
  ]
  await Promise.all(keys.map((key) => queries.invalidateQueries({ queryKey: [key] })))
}

export function useSavedIn(
  projectId: string | undefined,
  withDeleted = false,
  isWatched = false,
): UseQueryResult<Saved[]> {
  return useQuery({
    queryKey: ['saved', 'of', projectId, withDeleted],
    queryFn: () => (projectId ? api.saved.list({ projectId, withDeleted }) : []),
    ...(isWatched && WATCHED),
  })
}

/** An experiment with its name, notes, tags and state as they are now. Its results are too large to ask for again. */
export function useCurrentLabels<Experiment extends ExperimentSummary>(
  given: Experiment,
): Experiment {
  const { data } = useQuery({
    queryKey: ['experiments', 'summary', given.id],
    queryFn: () => api.experiments.summary({ experiment: given.id }),
    gcTime: 0,
    ...WATCHED,
  })
  const { name, notes, tags, state } = data ?? given
  return { ...given, name, notes, tags, state }
}

/** It follows runs that are under way, the more slowly the more there are. */
export function useRuns(runs: readonly string[], layers = false): UseQueryResult<SourcedRun[]> {
  return useQuery({
    queryKey: ['runs', runs.join(), layers],
    queryFn: () => api.runs.get({ runs: [...runs], layers }),
    refetchInterval: ({ state }) =>
      state.data?.some(({ status }) => isActive(status)) === true &&
      2 * ACTIVE_POLL_MS + runs.length,
    structuralSharing: false,
    gcTime: 0,
  })
}

export function useCatalog(): UseQueryResult<Catalog> {
  return useQuery({ queryKey: ['catalog'], queryFn: () => api.catalog(), ...WATCHED })
}

export function useProjects(withDeleted = false): UseQueryResult<Project[]> {
  return useQuery({
    queryKey: ['projects', withDeleted],
    queryFn: () => api.projects.list({ withDeleted }),
    ...WATCHED,
  })
}

export function useExperiments(page: HistoryPage): UseQueryResult<ExperimentSummary[]> {
  return useQuery({
    queryKey: ['experiments', page],
    queryFn: () => api.experiments.list(page),
    placeholderData: keepPreviousData,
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
