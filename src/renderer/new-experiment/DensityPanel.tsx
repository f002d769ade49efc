import { Button, CloseButton, FileInput, Group, Select, Text } from '@mantine/core'
import { IconPlus } from '@tabler/icons-react'
import { useMutation } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { layersInOrder } from '../../shared/text/network'
import { MASKED_TENSORS } from '../../sim/workload/sparsity/settings'
import type { PerTensor } from '../../sim/workload/summary'
import { Panel } from '../components/Panel'
import { TypedInput } from '../components/TypedInput'
import { useWorkloadSummary } from '../queries'
import { type LayerDensity, groupRowsByLayer, listDensityRows } from './density'
import { type Action, type Change, type Fields, typedIn, withOwnOption, withValue } from './draft'
import { formatValue, parseScalar } from './field-text'
import { importMask, READING_FILE } from './import-file'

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
  const set = (action: Action, key: string, make: (before: Fields) => unknown): void =>
    onChange(action, (draft) => ({ density: withValue(draft.density, [key], make(draft.density)) }))
  const setLayers = (
    action: Action,
    change: (rows: readonly LayerDensity[]) => LayerDensity[],
  ): void =>
    set(action, 'layers', ({ layers }) => groupRowsByLayer(change(listDensityRows(layers)), layers))
  const add = (): void =>
    setLayers({ what: "added a layer's density" }, (rows) => [
      ...rows,
      ...names
        .filter((name) => !rows.some(({ layer }) => layer === name))
        .slice(0, 1)
        .map((layer) => ({ layer, tensor: 'output', value: '' })),
    ])
  const field = (key: 'weights' | 'activations', label: string, placeholder: string): ReactNode => (
    <TypedInput
      label={label}
      placeholder={placeholder}
      flex={1}
      value={density[key]}
      parse={parseScalar}
      format={formatValue}
      onChange={(value) => set(typedIn(label), key, () => value)}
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
          onChange={(action, change) =>
            setLayers(action, (rows) => rows.with(index, { ...rows[index]!, ...change }))
          }
          onRemove={() =>
            setLayers({ what: `removed the density of ${row.layer}` }, (rows) =>
              rows.toSpliced(index, 1),
            )
          }
        />
      ))}
    </Panel>
  )
}

interface RowProps {
  readonly row: LayerDensity
  readonly names: string[]
  readonly onChange: (action: Action, change: Partial<LayerDensity>) => void
  readonly onRemove: () => void
}

function LayerRow({ row, names, onChange, onRemove }: RowProps): ReactNode {
  const action = { what: `changed the density of ${row.layer}` }
  const read = useMutation({
    mutationKey: READING_FILE,
    async mutationFn(file: File | null) {
      const reference = file ? await importMask(file) : ''
      onChange(action, { value: reference })
      return { file, reference }
    },
  })
  const file = read.data && read.data.reference === row.value ? read.data.file : null
  return (
    <Group align="start" gap={6} wrap="nowrap">
      <Select
        aria-label="Layer"
        w={130}
        searchable
        limit={LISTED_LAYERS}
        allowDeselect={false}
        data={withOwnOption(names, row.layer)}
        value={row.layer}
        onChange={(layer) => layer && onChange(action, { layer })}
      />
      <Select
        aria-label="Tensor"
        w={100}
        allowDeselect={false}
        data={withOwnOption(MASKED_TENSORS, row.tensor)}
        value={row.tensor}
        onChange={(tensor) => tensor && onChange(action, { tensor })}
      />
      <TypedInput
        size="sm"
        aria-label="Density"
        placeholder="Density"
        w={76}
        disabled={file !== null}
        value={file ? '' : row.value}
        parse={parseScalar}
        format={formatValue}
        onChange={(value) => onChange({ ...action, isTyping: true }, { value: value ?? '' })}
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
