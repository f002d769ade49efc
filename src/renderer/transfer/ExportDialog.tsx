import { Button, Checkbox, Group, Modal, Stack, Text } from '@mantine/core'
import { useMutation, useQuery } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import type { ProjectSize } from '../../shared/api/transfers'
import type { Project } from '../../shared/records/records'
import { chooseScale } from '../../shared/text/units'
import { grouped, sum } from '../../sim/base/math'
import { api } from '../api'
import { attempt } from '../changes'
import { Loaded } from '../components/Loaded'
import { Problem } from '../components/Problem'
import { startDownload } from '../files'
import { followTransfer } from './follow'

interface Props {
  readonly project: Project
  readonly onClose: () => void
}

function formatSize(bytes: number): string {
  const { divisor, name } = chooseScale('bytes', bytes)
  return `${(bytes / divisor).toLocaleString('en-US', { maximumFractionDigits: 1 })} ${name}`
}

function ExportForm({ project, size, onClose }: Props & { readonly size: ProjectSize }): ReactNode {
  const { runs, runBytes, traces } = size
  const missing = traces.filter(({ bytes }) => bytes === null).map(({ name }) => name)
  const [withTraces, setWithTraces] = useState(missing.length === 0)
  const start = useMutation({
    mutationFn: () => api.transfers.startExport({ projectId: project.id, traces: withTraces }),
    onSuccess(started) {
      if (!started) return
      if (started.download) startDownload(started.download + location.search)
      void attempt(() => followTransfer(started.job))
      onClose()
    },
  })
  const traceCount = traces.length === 1 ? 'the trace' : `the ${grouped(traces.length)} traces`
  const traceSize = formatSize(sum(traces.map(({ bytes }) => bytes ?? 0)))
  return (
    <Stack gap="sm">
      <Text size="sm">
        The file holds the experiments, views and figures, and all that they use.{' '}
        {runs > 0 &&
          `The results of ${runs === 1 ? 'one run' : `${grouped(runs)} runs`} take about ${formatSize(runBytes)} before they are compressed.`}
      </Text>
      {traces.length > 0 && (
        <Checkbox
          label={`Include ${traceCount}${missing.length > 0 ? '' : `, ${traceSize}`}`}
          description="Without traces the file has all the results, but whoever opens it needs the traces to run them again."
          checked={withTraces}
          disabled={missing.length > 0}
          onChange={({ target }) => setWithTraces(target.checked)}
        />
      )}
      {missing.length > 0 && (
        <Problem
          error={`The traces are left out, as these are not where they were: ${missing.join(', ')}.`}
        />
      )}
      <Problem error={start.error} />
      <Group justify="end">
        <Button variant="default" onClick={onClose}>
          Cancel
        </Button>
        <Button loading={start.isPending} onClick={() => start.mutate()}>
          Export
        </Button>
      </Group>
    </Stack>
  )
}

export function ExportDialog({ project, onClose }: Props): ReactNode {
  const size = useQuery({
    queryKey: ['project size', project.id],
    queryFn: () => api.transfers.measure({ projectId: project.id }),
    gcTime: 0,
  })
  return (
    <Modal opened onClose={onClose} title={`Export ${project.name}`} size="lg" className="wraps">
      <Loaded query={size}>
        {(measured) => <ExportForm project={project} size={measured} onClose={onClose} />}
      </Loaded>
    </Modal>
  )
}
