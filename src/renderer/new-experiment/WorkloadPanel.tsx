import { Select, Stack, Text } from '@mantine/core'
import { Dropzone } from '@mantine/dropzone'
import { IconFileImport } from '@tabler/icons-react'
import { useMutation, useQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import type { Catalog, ImportedWorkload } from '../../shared/records'
import { PATTERN_NAMES } from '../../sim/workload/trace/pattern'
import { api } from '../api'
import { Panel } from '../components/Panel'
import { Problem } from '../components/Problem'
import { importFiles } from './import-file'
import { WorkloadFacts } from './WorkloadFacts'

interface Props {
  readonly catalog: Catalog
  readonly workload: string | null
  readonly onChange: (workload: string | null) => void
}

/** Files of one name may differ, so the earlier ones are told apart. */
function choicesOf(networks: readonly ImportedWorkload[]): { value: string; label: string }[] {
  return networks.map(({ workload, fileName }, index) => {
    const later = networks.slice(0, index).filter((network) => network.fileName === fileName).length
    return {
      value: workload,
      label: later > 0 ? `${fileName} (earlier version ${later})` : fileName,
    }
  })
}

export function WorkloadPanel({ catalog, workload, onChange }: Props): ReactNode {
  const imported = useQuery({ queryKey: ['workloads'], queryFn: () => api.workloads.list() })
  const drop = useMutation({
    mutationFn: importFiles,
    async onSuccess(network) {
      await imported.refetch()
      onChange(network.workload)
    },
    // Otherwise Run would quietly use the workload that was chosen before.
    onError: () => onChange(null),
  })
  return (
    <Panel title="Workload">
      <Dropzone
        onDrop={(files) => drop.mutate(files)}
        loading={drop.isPending}
        useFsAccessApi={false}
        inputProps={{ 'aria-label': 'Workload file' }}
        py="lg"
      >
        <Stack align="center" gap={2}>
          <IconFileImport size={30} stroke={1.5} color="var(--mantine-primary-color-filled)" />
          <Text fw={550}>Drop a network or a trace, or click to browse</Text>
          <Text size="sm" c="dimmed">
            ONNX or YAML; Ramulator, DRAMsim3 or USIMM, gzipped or not.
          </Text>
        </Stack>
      </Dropzone>
      <Problem title="That file was not read" error={drop.error} />
      <Select
        label="Or choose a workload"
        placeholder="Bundled or imported earlier"
        allowDeselect={false}
        value={workload}
        onChange={(value) => {
          drop.reset()
          onChange(value)
        }}
        data={[
          { group: 'Imported', items: choicesOf(imported.data ?? []) },
          { group: 'Bundled', items: catalog.networks.map(({ name }) => name) },
          { group: 'Patterns', items: [...PATTERN_NAMES] },
        ]}
      />
      {workload && <WorkloadFacts workload={workload} />}
    </Panel>
  )
}
