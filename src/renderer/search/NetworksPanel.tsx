import { Button, CloseButton, FileButton, Group, NumberInput, Select, Text } from '@mantine/core'
import { useMutation } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import type { Dimensions } from '../../sim/workload/network'
import { Panel } from '../components/Panel'
import { Problem } from '../components/Problem'
import { DimensionFields } from '../network/DimensionFields'
import { type Choice, openFiles } from '../new-experiment/import-file'
import { listImportedChoices } from '../new-experiment/WorkloadPanel'
import { useCatalog, useImportedWorkloads } from '../queries'
import type { Chosen, FieldErrors } from './form'

interface Props {
  readonly networks: readonly Chosen[]
  readonly errors: FieldErrors
  readonly onChange: (networks: Chosen[]) => void
}

export function NetworksPanel({ networks, errors, onChange }: Props): ReactNode {
  const imported = useImportedWorkloads()
  const files = listImportedChoices((imported.data ?? []).filter(({ kind }) => kind === 'network'))
  const bundled = (useCatalog().data?.networks ?? []).map(({ name }) => ({
    value: name,
    label: name,
  }))
  const isNew = (workload: string): boolean => networks.every((each) => each.workload !== workload)
  const add = (workload: string): void => {
    if (isNew(workload)) onChange([...networks, { workload, weight: 1 }])
  }
  // A file that leaves sizes open waits here for them.
  const [waiting, setWaiting] = useState<Choice | null>(null)
  const size = async (choice: Choice, sizes: Dimensions): Promise<void> => {
    const workload = await choice.sized(sizes)
    await imported.refetch()
    setWaiting(null)
    add(workload)
  }
  const open = async (file: File): Promise<void> => {
    const choice = await openFiles([file])
    if (Object.values(choice.open).includes(null)) setWaiting(choice)
    else await size(choice, {})
  }
  const load = useMutation({ mutationFn: (work: () => Promise<void>) => work() })
  const importButton = (
    <FileButton
      onChange={(file) => file && load.mutate(() => open(file))}
      inputProps={{ 'aria-label': 'Network file' }}
    >
      {(props) => (
        <Button {...props} size="xs" variant="default" loading={load.isPending}>
          Import a network
        </Button>
      )}
    </FileButton>
  )
  return (
    <Panel title="Networks" actions={importButton}>
      <Select
        aria-label="Add a network"
        placeholder="Add a bundled or imported network"
        value={null}
        onChange={(workload) => workload && add(workload)}
        data={Object.entries({ Imported: files, Bundled: bundled }).map(([group, items]) => ({
          group,
          items: items.filter(({ value }) => isNew(value)),
        }))}
      />
      {waiting && (
        <DimensionFields
          open={waiting.open}
          onChange={(sizes) => load.mutate(() => size(waiting, sizes))}
        />
      )}
      <Problem title="That file was not read" error={load.error} />
      {networks.map((network, index) => {
        const name =
          files.find(({ value }) => value === network.workload)?.label ?? network.workload
        return (
          <Group key={network.workload} gap="xs" wrap="nowrap">
            <Text size="sm" truncate flex={1}>
              {name}
            </Text>
            {(networks.length > 1 || errors.has(network.workload)) && (
              <NumberInput
                aria-label={`Weight of ${name}`}
                size="xs"
                w={errors.has(network.workload) ? 220 : 110}
                error={errors.get(network.workload)}
                prefix="Weight "
                hideControls
                allowNegative={false}
                value={network.weight}
                onChange={(weight) => onChange(networks.with(index, { ...network, weight }))}
              />
            )}
            <CloseButton
              aria-label={`Remove ${name}`}
              onClick={() => onChange(networks.toSpliced(index, 1))}
            />
          </Group>
        )
      })}
    </Panel>
  )
}
