import { Button, CloseButton, FileInput, Group, Select, Text, TextInput } from '@mantine/core'
import { IconPlus } from '@tabler/icons-react'
import { useMutation } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { layersInOrder } from '../../shared/network-text'
import { MASKED_TENSORS } from '../../sim/workload/sparsity/settings'
import type { PerTensor } from '../../sim/workload/summary'
import { Panel } from '../components/Panel'
import { useWorkloadSummary } from '../queries'
import type { DensityChoice, LayerDensity } from './density'
import { importMask } from './import-file'

const LISTED_LAYERS = 200

interface Props {
  readonly workload: string
  readonly bits: PerTensor
  readonly choice: DensityChoice
  readonly onChange: (change: (before: DensityChoice) => DensityChoice) => void
}

export function DensityPanel({ workload, bits, choice, onChange }: Props): ReactNode {
  const { data } = useWorkloadSummary(workload, bits)
  if (!data || 'requests' in data) return null
  const names = layersInOrder(data).map(({ name }) => name)
  const setLayers = (change: (rows: readonly LayerDensity[]) => LayerDensity[]): void =>
    onChange((before) => ({ ...before, layers: change(before.layers) }))
  const add = (): void =>
    setLayers((rows) => [
      ...rows,
      {
        id: (rows.at(-1)?.id ?? 0) + 1,
        layer: names[rows.length % names.length]!,
        tensor: 'output',
        text: '',
        mask: null,
      },
    ])
  const field = (key: 'weights' | 'activations', label: string, placeholder: string): ReactNode => (
    <TextInput
      label={label}
      placeholder={placeholder}
      flex={1}
      value={choice[key]}
      onChange={({ target: { value } }) => onChange((before) => ({ ...before, [key]: value }))}
    />
  )
  return (
    <Panel title="Sparsity">
      <Text size="sm" c="dimmed">
        A density is the share of non-zeros. Only dasc, drmap and drmaps leave zeros out of the
        DRAM.
      </Text>
      <Group align="end">
        {field('weights', 'Weight density', 'Such as 0.2 or 2:4')}
        {field('activations', 'Activation density', 'Such as 0.5')}
        <Button variant="default" leftSection={<IconPlus size={15} />} onClick={add}>
          Set one layer
        </Button>
      </Group>
      {choice.layers.map((row) => (
        <LayerRow
          key={row.id}
          row={row}
          names={names}
          onChange={(change) =>
            setLayers((rows) =>
              rows.map((each) => (each.id === row.id ? { ...each, ...change } : each)),
            )
          }
          onRemove={() => setLayers((rows) => rows.filter(({ id }) => id !== row.id))}
        />
      ))}
    </Panel>
  )
}

interface RowProps {
  readonly row: LayerDensity
  readonly names: string[]
  readonly onChange: (change: Partial<LayerDensity>) => void
  readonly onRemove: () => void
}

function LayerRow({ row, names, onChange, onRemove }: RowProps): ReactNode {
  const read = useMutation({
    mutationFn: async (file: File | null) => file && { file, reference: await importMask(file) },
    onSettled: (mask) => onChange({ mask: mask ?? null }),
  })
  return (
    <Group align="start" gap={6} wrap="nowrap">
      <Select
        aria-label="Layer"
        w={130}
        searchable
        limit={LISTED_LAYERS}
        allowDeselect={false}
        data={names}
        value={row.layer}
        onChange={(layer) => layer && onChange({ layer })}
      />
      <Select
        aria-label="Tensor"
        w={100}
        allowDeselect={false}
        data={MASKED_TENSORS}
        value={row.tensor}
        onChange={(tensor) => tensor && onChange({ tensor })}
      />
      <TextInput
        aria-label="Density"
        placeholder="Density"
        w={76}
        disabled={row.mask !== null}
        value={row.text}
        onChange={({ target: { value } }) => onChange({ text: value })}
      />
      <FileInput
        aria-label="Mask"
        placeholder="Or a .npy mask"
        flex={1}
        miw={0}
        clearable
        value={row.mask?.file ?? null}
        error={read.error?.message}
        onChange={(file) => read.mutate(file)}
      />
      <CloseButton aria-label="Remove" mt={4} onClick={onRemove} />
    </Group>
  )
}
