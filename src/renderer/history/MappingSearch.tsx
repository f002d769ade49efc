import { Code, Group, Stack, Table, Text } from '@mantine/core'
import type { ReactNode } from 'react'
import { stringify } from 'yaml'
import {
  finalistRows,
  type FoundForTraces,
  mappingFile,
  workloadRows,
} from '../../shared/api/search-results'
import type { StoredJob } from '../../shared/api/stored-jobs'
import { MAP_WARNING } from '../../sim/mapping/write'
import { searchNotes } from '../../sim/search/best/final'
import { Panel } from '../components/Panel'
import { SaveButton } from '../components/SaveButton'
import { ScreenHeader } from '../components/ScreenHeader'
import { JobPanel } from './JobPanel'

/** A job of `bankwise search-mapping`. */
export function MappingSearch({ job }: { readonly job: StoredJob }): ReactNode {
  const { request, result } = job
  return (
    <Stack>
      <ScreenHeader title="Mapping search" subtitle="One mapping for several traces or patterns" />
      <JobPanel job={job} />
      {result?.kind === 'mapping-search' && <Found found={result.output} />}
      {request?.kind === 'mapping-search' && (
        <Panel title="Settings">
          <Code block className="wraps" style={{ whiteSpace: 'pre-wrap' }}>
            {stringify(request.spec)}
          </Code>
        </Panel>
      )}
    </Stack>
  )
}

function Found({ found }: { found: FoundForTraces }): ReactNode {
  const { search, detail } = found
  const save = (format: 'map' | 'sv', label: string): ReactNode => (
    <SaveButton
      name="mapping"
      ending={format}
      make={() => Promise.resolve(mappingFile(detail, format))}
    >
      {label}
    </SaveButton>
  )
  // A mapping that changes as it runs is no one matrix.
  const actions = search.mapping.name !== 'dream-online' && (
    <Group gap="xs">
      {save('map', 'Ramulator .map')}
      {save('sv', 'SystemVerilog')}
    </Group>
  )
  return (
    <Panel title="Best mapping" actions={actions}>
      <Text size="sm">{searchNotes(search).join(' ')}</Text>
      {[finalistRows(search, null), workloadRows(found)].map(([head, ...body], index) => (
        <Table
          key={index}
          fz={13}
          verticalSpacing={2}
          maw={760}
          className="numbers"
          data={{ head, body }}
        />
      ))}
      {actions && (
        <Text size="xs" c="dimmed">
          {MAP_WARNING}
        </Text>
      )}
    </Panel>
  )
}
