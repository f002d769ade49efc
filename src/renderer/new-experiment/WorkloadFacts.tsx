import { Button, Group, Text } from '@mantine/core'
import { IconDownload, IconPencil } from '@tabler/icons-react'
import { useMutation } from '@tanstack/react-query'
import { type ReactNode } from 'react'
import { listTotals } from '../../shared/text/network'
import type { PerTensor } from '../../sim/workload/summary'
import { api } from '../api'
import { Loaded } from '../components/Loaded'
import { Problem } from '../components/Problem'
import { saveFile } from '../files'
import { NetworkView } from '../network/NetworkView'
import { useWorkloadSummary } from '../queries'
import { YamlEditor } from '../components/YamlEditor'

async function check(text: string, fileName: string): Promise<string> {
  const totals = listTotals(await api.workloads.preview({ fileName, content: new Blob([text]) }))
  return totals.map(([label, value]) => `${label}: ${value}`).join(' · ')
}

interface Props {
  readonly workload: string
  /** The widths at which bytes are counted. */
  readonly bits: PerTensor
  readonly onEdited: (file: File) => Promise<unknown>
}

export function WorkloadFacts({ workload, bits, onEdited }: Props): ReactNode {
  const summary = useWorkloadSummary(workload, bits)
  const edit = useMutation({ mutationFn: () => api.workloads.yaml({ workload }) })
  const save = useMutation({
    mutationFn: async (name: string) =>
      saveFile(new Blob([await api.workloads.yaml({ workload })]), name, 'yaml'),
  })
  return (
    <Loaded query={summary}>
      {(data) =>
        'requests' in data ? (
          <Text size="sm">
            {data.requests} Only a scheme's mapping applies to it, and no accelerator.
          </Text>
        ) : (
          <>
            <NetworkView summary={data} />
            <Group gap="xs">
              <Button
                size="xs"
                variant="default"
                leftSection={<IconPencil size={15} />}
                loading={edit.isPending}
                onClick={() => edit.mutate()}
              >
                Edit as YAML
              </Button>
              <Button
                size="xs"
                variant="default"
                leftSection={<IconDownload size={15} />}
                onClick={() => save.mutate(data.name)}
              >
                Save as YAML
              </Button>
            </Group>
            <Problem error={edit.error ?? save.error} />
            {edit.data !== undefined && (
              <YamlEditor
                name={data.name}
                text={edit.data}
                label="Network as YAML"
                action="Use this network"
                check={check}
                onUse={onEdited}
                onClose={edit.reset}
              />
            )}
          </>
        )
      }
    </Loaded>
  )
}
