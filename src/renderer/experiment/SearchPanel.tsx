import { Group, Table, Text } from '@mantine/core'
import type { ReactNode } from 'react'
import { readBatch } from '../../shared/compare/comparison'
import type { ExperimentSummary, Run } from '../../shared/records/records'
import { finalistRows, type RunFileFormat } from '../../shared/api/search-results'
import { searchNotes } from '../../sim/search/best/final'
import { MAP_WARNING } from '../../sim/mapping/write'
import { api } from '../api'
import { Panel } from '../components/Panel'
import { SaveButton } from '../components/SaveButton'

interface Props {
  readonly experiment: ExperimentSummary
  /** One that was searched. */
  readonly run: Run
}

export function SearchPanel({ experiment, run }: Props): ReactNode {
  const [head, ...body] = finalistRows(run.search!, readBatch(run))
  const save = (format: RunFileFormat, label: string): ReactNode => (
    <SaveButton
      name={`${run.workload} ${run.scheme}`}
      ending={format}
      make={() => api.best.takeAway({ experiment: experiment.id, run: run.id, format })}
    >
      {label}
    </SaveButton>
  )
  const actions = (
    <Group gap="xs">
      {run.layers.length > 0 && save('json', 'Plans')}
      {save('map', 'Ramulator .map')}
      {save('sv', 'SystemVerilog')}
    </Group>
  )
  return (
    <Panel title={`The search of ${run.scheme}`} actions={actions}>
      <Text size="sm">{searchNotes(run.search!).join(' ')}</Text>
      <Table fz={13} verticalSpacing={2} maw={760} className="numbers" data={{ head, body }} />
      <Text size="xs" c="dimmed">
        {MAP_WARNING}
      </Text>
    </Panel>
  )
}
