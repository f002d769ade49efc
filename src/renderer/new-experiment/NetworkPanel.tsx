import { Select, Stack, Text } from '@mantine/core'
import { Dropzone } from '@mantine/dropzone'
import { IconFileImport } from '@tabler/icons-react'
import { useMutation, useQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import type { Catalog, ImportedNetwork } from '../../shared/records'
import { InputError } from '../../sim/base/errors'
import { loadNetworkBytes } from '../../sim/workload/load-bytes'
import { api } from '../api'
import { Panel } from '../components/Panel'
import { Problem } from '../components/Problem'
import { NetworkFacts } from './NetworkFacts'

interface Props {
  readonly catalog: Catalog
  readonly workload: string | null
  readonly onChange: (workload: string | null) => void
}

/** The weights are left behind here, so a model of any size imports at once, also over SSH. */
async function importFiles([file, ...others]: File[]): Promise<ImportedNetwork> {
  if (!file || others.length > 0)
    throw new InputError(
      'Drop one file: an ONNX model, without its external data, or a YAML network.',
    )
  const read = async (offset: number, length: number): Promise<Uint8Array> =>
    new Uint8Array(await file.slice(offset, offset + length).arrayBuffer())
  const bytes = await loadNetworkBytes({ size: file.size, read }, file.name)
  return api.networks.import({ fileName: file.name, content: new Blob([new Uint8Array(bytes)]) })
}

/** Files of one name may differ, so the earlier ones are told apart. */
function choicesOf(networks: readonly ImportedNetwork[]): { value: string; label: string }[] {
  return networks.map(({ workload, fileName }, index) => {
    const later = networks.slice(0, index).filter((network) => network.fileName === fileName).length
    return {
      value: workload,
      label: later > 0 ? `${fileName} (earlier version ${later})` : fileName,
    }
  })
}

export function NetworkPanel({ catalog, workload, onChange }: Props): ReactNode {
  const imported = useQuery({ queryKey: ['networks'], queryFn: () => api.networks.list() })
  const drop = useMutation({
    mutationFn: importFiles,
    async onSuccess(network) {
      await imported.refetch()
      onChange(network.workload)
    },
    // Otherwise Run would quietly use the network that was chosen before.
    onError: () => onChange(null),
  })
  return (
    <Panel title="Network">
      <Dropzone
        onDrop={(files) => drop.mutate(files)}
        loading={drop.isPending}
        useFsAccessApi={false}
        inputProps={{ 'aria-label': 'Network file' }}
        py="lg"
      >
        <Stack align="center" gap={2}>
          <IconFileImport size={30} stroke={1.5} color="var(--mantine-primary-color-filled)" />
          <Text fw={550}>Drop an ONNX or YAML file, or click to browse</Text>
          <Text size="sm" c="dimmed">
            Only the graph is read. Weights are not needed.
          </Text>
        </Stack>
      </Dropzone>
      <Problem title="That file was not read" error={drop.error} />
      <Select
        label="Or choose a network"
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
        ]}
      />
      {workload && <NetworkFacts workload={workload} />}
    </Panel>
  )
}
