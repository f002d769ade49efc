import { Button, CloseButton, FileInput, Group, Select, Text, TextInput } from '@mantine/core'
import { IconPlus } from '@tabler/icons-react'
import { useMutation } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { layersInOrder } from '../../shared/text/network'
import { MASKED_TENSORS } from '../../sim/workload/sparsity/settings'
import type { PerTensor } from '../../sim/workload/summary'
import { Panel } from '../components/Panel'
import { useWorkloadSummary } from '../queries'
import { type LayerDensity, groupRowsByLayer, listDensityRows, formatDensity } from './density'
import { type Change, type Fields, withValue } from './draft'
import { importMask } from './import-file'

const LISTED_LAYERS = 200

interface Props {
  readonly workload: string
  readonly bits: PerTensor
  readonly density: Fields
  readonly onChange: Change
}

export function DensityPanel({ workload, bits, density, onChange }: Props): ReactNode {
  const { data } = useWorkloadSummary(workload, bits)
  if (!data || 'requests' in data) return null
  const names = layersInOrder(data).map(({ name }) => name)
  const set = (key: string, make: (before: Fields) => unknown): void =>
    onChange((draft) => ({ density: withValue(draft.density, [key], make(draft.density)) }))
  const setLayers = (change: (rows: readonly LayerDensity[]) => LayerDensity[]): void =>
    set('layers', ({ layers }) => groupRowsByLayer(change(listDensityRows(layers))))
  const add = (): void =>
    setLayers((rows) => [
      ...rows,
      ...names
        .filter((name) => !rows.some(({ layer }) => layer === name))
        .slice(0, 1)
        .map((layer) => ({ layer, tensor: 'output', text: '' }) as const),
    ])
  const field = (key: 'weights' | 'activations', label: string, placeholder: string): ReactNode => (
    <TextInput
      size="xs"
      label={label}
      placeholder={placeholder}
      flex={1}
      value={formatDensity(density[key])}
      onChange={({ target: { value } }) => set(key, () => value || undefined)}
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
        <Button size="xs" variant="default" leftSection={<IconPlus size={15} />} onClick={add}>
          Set one layer
        </Button>
      </Group>
      {listDensityRows(density.layers).map((row, index) => (
        <LayerRow
          key={index}
          row={row}
          names={names}
          onChange={(change) =>
            setLayers((rows) => rows.with(index, { ...rows[index]!, ...change }))
          }
          onRemove={() => setLayers((rows) => rows.toSpliced(index, 1))}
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
    onSettled: (mask) => onChange({ text: mask?.reference ?? '' }),
  })
  const file = read.data?.reference === row.text ? read.data.file : null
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
        disabled={file !== null}
        value={file ? '' : row.text}
        onChange={({ target: { value } }) => onChange({ text: value })}
      />
      <FileInput
        aria-label="Mask"
        placeholder="Or a .npy mask"
        flex={1}
        miw={0}
        clearable
        value={file}
        error={read.error?.message}
        onChange={(chosen) => read.mutate(chosen)}
      />
      <CloseButton aria-label="Remove" mt={4} onClick={onRemove} />
    </Group>
  )
}
