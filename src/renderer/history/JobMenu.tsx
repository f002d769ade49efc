import type { ReactNode } from 'react'
import type { StoredJobSummary } from '../../shared/api/stored-jobs'
import { type Choice, MoreMenu } from '../components/MoreMenu'
import { describeJob } from './describe'
import { cancelJob, setJobDeleted, useStartJob } from './queries'

export function JobMenu({ job }: { readonly job: StoredJobSummary }): ReactNode {
  const start = useStartJob()
  const { request, status, deleted } = job
  const choices: Choice[] = []
  if (status === 'running') choices.push(['Cancel', () => cancelJob(job)])
  else if (request) choices.push(['Run again', () => start.mutateAsync(request)])
  choices.push([deleted ? 'Restore' : 'Delete', () => setJobDeleted(job, !deleted)])
  return <MoreMenu name={describeJob(job)} choices={choices} />
}
