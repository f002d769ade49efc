import { Badge, Button, Group, Paper, Progress, Stack, Text } from '@mantine/core'
import type { ReactNode } from 'react'
import {
  describeOtherModel,
  shortenJobId,
  type StoredJobSummary,
} from '../../shared/api/stored-jobs'
import { attempt } from '../changes'
import { Problem } from '../components/Problem'
import { StatusBadge } from '../components/StatusBadge'
import { Warnings } from '../components/Warnings'
import { describeJob, formatStart } from './describe'
import { JobMenu } from './JobMenu'
import { cancelJob, useStartJob } from './queries'

interface Props {
  readonly job: StoredJobSummary
  /** Puts the job's error into the words of its form. */
  readonly reword?: (error: string) => string
}

/** How the job that a screen shows stands, and what can be done with it. */
export function JobPanel({ job, reword = (error) => error }: Props): ReactNode {
  const start = useStartJob()
  const { status, request, error } = job
  const otherModel = describeOtherModel(job)
  const isRunning = status === 'running'
  const needsRepeat = !isRunning && status !== 'refused' && (status !== 'done' || otherModel)
  return (
    <Paper component="section" aria-label="Job" withBorder px="md" py="xs">
      <Stack gap="xs">
        <Group gap="sm" wrap="nowrap">
          <StatusBadge status={status} />
          {job.deleted && (
            <Badge color="gray" variant="light" size="sm" miw="max-content">
              deleted
            </Badge>
          )}
          <Text size="sm" fw={600} truncate>
            {describeJob(job)}
          </Text>
          <Text size="sm" c="dimmed" flex="1 0 auto">
            Job {shortenJobId(job.id)}, started {formatStart(job)}
            {job.executor === 'slurm' && ' on Slurm'}
          </Text>
          {isRunning && (
            <Button
              size="xs"
              variant="default"
              flex="none"
              onClick={() => void attempt(() => cancelJob(job))}
            >
              Cancel
            </Button>
          )}
          {needsRepeat && request && (
            <Button
              size="xs"
              variant="light"
              flex="none"
              loading={start.isPending}
              onClick={() => start.mutate(request)}
            >
              Run again
            </Button>
          )}
          <JobMenu job={job} />
        </Group>
        {isRunning && (
          <>
            <Progress value={100 * job.progress} animated aria-label="Progress of the job" />
            <Text size="sm" c="dimmed">
              {Math.floor(100 * job.progress)}% done. It goes on if you reload, or leave this
              screen.
            </Text>
          </>
        )}
        {status === 'interrupted' && (
          <Text size="sm">The Bankwise that had this job ended before the job did.</Text>
        )}
        <Problem title="It has no result" error={error && reword(error)} />
        <Problem title="It did not start" error={start.error} />
        <Warnings title="Its numbers may have changed" warnings={otherModel ? [otherModel] : []} />
      </Stack>
    </Paper>
  )
}
