import { Anchor, Button, Group, Table, Text } from '@mantine/core'
import { type ReactNode, useState } from 'react'
import { Link } from 'wouter'
import {
  describeOtherModel,
  JOB_NAMES,
  type JobFilter,
  type StoredJobSummary,
} from '../../shared/api/stored-jobs'
import { Loaded } from '../components/Loaded'
import { StatusBadge } from '../components/StatusBadge'
import { describeJob, formatStart } from './describe'
import { JobMenu } from './JobMenu'
import { buildJobAddress, useJobs } from './queries'

interface Props {
  readonly filter: JobFilter
  /** How many jobs it lists at first, and adds each time that more are asked for. */
  readonly page: number
  /** The id of the job that the screen shows. */
  readonly shown?: string | undefined
  readonly whenEmpty: string
}

/** Stored jobs, the latest first. */
export function JobList({ filter, page, shown, whenEmpty }: Props): ReactNode {
  const [limit, setLimit] = useState(page)
  return (
    <Loaded query={useJobs({ ...filter, limit: limit + 1 })}>
      {(jobs) =>
        jobs.length === 0 ? (
          <Text size="sm" c="dimmed">
            {whenEmpty}
          </Text>
        ) : (
          <>
            <Table fz={13} verticalSpacing={3} layout="fixed">
              <Table.Thead>
                <Table.Tr>
                  <Table.Th>Job</Table.Th>
                  <Table.Th w={140}>Kind</Table.Th>
                  <Table.Th w={140}>Started</Table.Th>
                  <Table.Th w={200}>Status</Table.Th>
                  <Table.Th w={72}>Actions</Table.Th>
                </Table.Tr>
              </Table.Thead>
              <Table.Tbody>
                {jobs.slice(0, limit).map((job) => (
                  <JobRow key={job.id} job={job} isShown={job.id === shown} />
                ))}
              </Table.Tbody>
            </Table>
            {jobs.length > limit && (
              <Button size="xs" variant="subtle" onClick={() => setLimit(limit + page)}>
                Show earlier ones
              </Button>
            )}
          </>
        )
      }
    </Loaded>
  )
}

function JobRow({ job, isShown }: { job: StoredJobSummary; isShown: boolean }): ReactNode {
  return (
    <Table.Tr bg={isShown ? 'var(--shade)' : undefined}>
      <Table.Td>
        <Anchor
          component={Link}
          href={buildJobAddress(job)}
          aria-current={isShown && 'page'}
          display="block"
          inherit
          truncate
        >
          {describeJob(job)}
        </Anchor>
      </Table.Td>
      <Table.Td>{JOB_NAMES[job.kind]}</Table.Td>
      <Table.Td>{formatStart(job)}</Table.Td>
      <Table.Td>
        <Group gap="xs" wrap="nowrap">
          <StatusBadge status={job.status} />
          {job.status === 'running' && `${Math.floor(100 * job.progress)}%`}
          {describeOtherModel(job) && `by model ${job.modelVersion}`}
        </Group>
      </Table.Td>
      <Table.Td>
        <JobMenu job={job} />
      </Table.Td>
    </Table.Tr>
  )
}
