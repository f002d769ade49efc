import {
  describeOtherModel,
  JOB_NAMES,
  shortenJobId,
  type StoredJobSummary,
} from '../../shared/api/stored-jobs'
import { table } from './print'
import { bar } from './watch'

export function describeJobStatus(job: StoredJobSummary): string {
  if (job.status === 'running') return `running ${bar(job.progress)}`
  return describeOtherModel(job) ? `done, by model ${job.modelVersion}` : job.status
}

export function tabulateJobs(jobs: readonly StoredJobSummary[]): string {
  const rows = jobs.map((job) => [
    shortenJobId(job.id),
    JOB_NAMES[job.kind],
    job.title,
    new Date(job.createdAt).toLocaleString('sv-SE').slice(0, 16),
    describeJobStatus(job),
  ])
  return `${table([['Job', 'Kind', 'Of', 'Created', 'Status'], ...rows])}\n"bankwise job show JOB" shows one.`
}
