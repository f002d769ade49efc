import {
  keepPreviousData,
  skipToken,
  useMutation,
  type UseMutationResult,
  useQuery,
  type UseQueryResult,
} from '@tanstack/react-query'
import { useLocation } from 'wouter'
import {
  JOB_NAMES,
  type JobFilter,
  type JobRequest,
  type StoredJob,
  type StoredJobSummary,
} from '../../shared/api/stored-jobs'
import { api } from '../api'
import { ACTIVE_POLL_MS, IDLE_POLL_MS, queries } from '../queries'
import { recordChange } from '../undo'

/** The address of a job's screen. */
export function buildJobAddress({ id, kind, title }: StoredJobSummary): string {
  if (kind === 'study') return `/studies/${encodeURIComponent(title)}/${id}`
  return kind === 'hardware-search' ? `/search/${id}` : `/history/${id}`
}

function refreshJobs(): Promise<void> {
  return queries.invalidateQueries({ queryKey: ['jobs'] })
}

export function useJobs(filter: JobFilter): UseQueryResult<StoredJobSummary[]> {
  return useQuery({
    queryKey: ['jobs', 'list', filter],
    queryFn: () => api.jobs.history(filter),
    placeholderData: keepPreviousData,
    refetchInterval: ({ state }) =>
      state.data?.some(({ status }) => status === 'running') ? ACTIVE_POLL_MS : IDLE_POLL_MS,
  })
}

/** A job with its result. A result is large and never changes, so a job that is done is not followed. */
export function useJob(job: string | undefined): UseQueryResult<StoredJob> {
  return useQuery({
    queryKey: ['jobs', 'one', job],
    queryFn: job === undefined ? skipToken : () => api.jobs.get({ job }),
    refetchInterval: ({ state: { data } }) =>
      data?.status === 'running' ? ACTIVE_POLL_MS : data?.status === 'interrupted' && IDLE_POLL_MS,
  })
}

/** Starts a job, and goes to its screen. */
export function useStartJob(): UseMutationResult<StoredJobSummary, Error, JobRequest> {
  const [, navigate] = useLocation()
  return useMutation({
    async mutationFn(request: JobRequest) {
      const job = await api.jobs.start({ request })
      queries.setQueryData<StoredJob>(['jobs', 'one', job.id], { ...job, result: null })
      navigate(buildJobAddress(job))
      void refreshJobs()
      return job
    },
  })
}

export async function cancelJob({ id }: StoredJobSummary): Promise<void> {
  await api.jobs.cancel({ job: id })
  await refreshJobs()
}

export async function setJobDeleted(job: StoredJobSummary, deleted: boolean): Promise<void> {
  const set = async (to: boolean): Promise<void> => {
    await api.jobs.setDeleted({ job: job.id, deleted: to })
    await refreshJobs()
  }
  await set(deleted)
  recordChange({
    what: `${deleted ? 'deleted' : 'restored'} the ${JOB_NAMES[job.kind].toLowerCase()} ${job.title}`,
    undo: () => set(!deleted),
    redo: () => set(deleted),
    announce: true,
  })
}
