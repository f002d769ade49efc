import { Anchor, Button, Code, CopyButton, Group, Modal, Stack, Table, Text } from '@mantine/core'
import type { ReactNode } from 'react'
import { Link } from 'wouter'
import { stringify } from 'yaml'
import { describeCase } from '../../shared/compare/comparison'
import type { SourcedRun } from '../../shared/records/records'
import { Loaded } from '../components/Loaded'
import { Problem } from '../components/Problem'
import { useRuns } from '../queries'

/** Where a run came from, and how to repeat it. */
export function RunDialog({
  id,
  onClose,
}: {
  readonly id: string
  readonly onClose: () => void
}): ReactNode {
  return (
    <Modal opened onClose={onClose} title={`Run ${id}`} size={760}>
      <Loaded query={useRuns([id])}>{([run]) => <Origin run={run!} />}</Loaded>
    </Modal>
  )
}

function Origin({ run }: { run: SourcedRun }): ReactNode {
  const { experiment, provenance, cached, metrics } = run
  const command = metrics ? `bankwise repeat ${run.id}` : `bankwise resume ${experiment.id}`
  const source = provenance.resultKey?.startsWith('imported:')
    ? "Imported with a project's file"
    : cached
      ? 'Reused from an earlier run with the same inputs'
      : 'Computed for this run'
  const body = [
    [
      'Experiment',
      <Anchor component={Link} href={`/experiments/${experiment.id}`} inherit>
        {experiment.name}
      </Anchor>,
    ],
    ['Made', new Date(experiment.createdAt).toLocaleString()],
    ['Workload', describeCase(run)],
    ['Scheme', run.scheme],
    ["Workload's hash", provenance.workloadHash],
    ...(metrics
      ? [
          [
            'Result',
            `${source}, by Bankwise ${provenance.productVersion} with version ${provenance.modelVersion} of the model`,
          ],
          ["Result's key", provenance.resultKey],
        ]
      : [['Status', run.status]]),
  ]
  return (
    <Stack gap="sm">
      <Problem error={run.error} />
      <Table fz={13} verticalSpacing={4} className="settings" data={{ body }} />
      {run.status !== 'refused' && (
        <Group gap="xs">
          <Code fz="sm">{command}</Code>
          <CopyButton value={command}>
            {({ copied, copy }) => (
              <Button size="compact-xs" variant="default" onClick={copy}>
                {copied ? 'Copied' : 'Copy'}
              </Button>
            )}
          </CopyButton>
          <Text size="sm" c="dimmed">
            {metrics
              ? 'does it again, and reports any difference.'
              : 'does what is left of its experiment.'}
          </Text>
        </Group>
      )}
      <Code block mah={260} role="group" aria-label="All its settings" tabIndex={0}>
        {stringify(run.settings)}
      </Code>
    </Stack>
  )
}

export function RunLink({
  id,
  onOpen,
}: {
  readonly id: string
  readonly onOpen: (id: string) => void
}): ReactNode {
  return (
    <Anchor component="button" inherit aria-label={`Run ${id}`} onClick={() => onOpen(id)}>
      {id}
    </Anchor>
  )
}
