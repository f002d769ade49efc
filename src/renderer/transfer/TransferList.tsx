import { Affix, Button, Group, Paper, Progress, Stack, Text } from '@mantine/core'
import { useMutation, useQuery } from '@tanstack/react-query'
import { type ReactNode, useEffect } from 'react'
import type { JobSummary } from '../../shared/api/jobs'
import { PROJECT_EXPORT, PROJECT_IMPORT } from '../../shared/api/transfers'
import { api } from '../api'
import { attempt } from '../changes'
import { ACTIVE_POLL_MS, IDLE_POLL_MS } from '../queries'
import { followTransfer, isFollowed, TRANSFERS_KEY } from './follow'

function Transfer({ job }: { readonly job: JobSummary }): ReactNode {
  const { id, kind, title, progress } = job
  const cancel = useMutation({ mutationFn: () => api.jobs.cancel({ job: id }) })
  // One that began before a reload, or in another tab, is reported here too.
  useEffect(() => {
    if (!isFollowed(id)) void attempt(() => followTransfer(id))
  }, [id])
  const label = `${kind === PROJECT_IMPORT ? 'Importing' : 'Exporting'} ${title}`
  const percent = Math.floor(100 * progress)
  return (
    <Paper withBorder shadow="md" p="sm" role="group" aria-label={label}>
      <Group justify="space-between" wrap="nowrap" gap="xs" mb={6}>
        <Text size="sm" truncate flex={1}>
          {label}
        </Text>
        <Text size="sm" c="dimmed">
          {percent}%
        </Text>
        <Button
          size="compact-sm"
          variant="default"
          disabled={cancel.isSuccess}
          onClick={() => cancel.mutate()}
        >
          {cancel.isSuccess ? 'Cancelling…' : 'Cancel'}
        </Button>
      </Group>
      <Progress value={percent} aria-label={`Progress of ${title}`} />
    </Paper>
  )
}

/** The imports and exports that are under way. They stay in view on every screen. */
export function TransferList(): ReactNode {
  const { data: transfers = [], isError } = useQuery({
    queryKey: TRANSFERS_KEY,
    queryFn: async () =>
      (await api.jobs.list()).filter(({ kind }) => [PROJECT_IMPORT, PROJECT_EXPORT].includes(kind)),
    refetchInterval: ({ state }) => (state.data?.length ? ACTIVE_POLL_MS : IDLE_POLL_MS),
  })
  if (isError || transfers.length === 0) return null
  return (
    <Affix position={{ bottom: 16, left: 264 }} w={400} zIndex={150}>
      <Stack gap="xs" component="section" aria-label="Transfers">
        {transfers.map((job) => (
          <Transfer key={job.id} job={job} />
        ))}
      </Stack>
    </Affix>
  )
}
