import { Button, NumberInput, Select, SimpleGrid, TagsInput } from '@mantine/core'
import { type ReactNode, useState } from 'react'
import { isRecord, replaced } from '../../sim/base/schema'
import { FC_ENERGIES } from '../../sim/methods/deepopt/model/layer'
import { Panel } from '../components/Panel'

const GRID = {
  budgetMm2: 'Area, mm²',
  'array.least': 'Shortest side',
  'array.step': 'Step of a side',
  'array.aspect': 'Largest aspect',
}
const MODEL = {
  'area.peUm2': 'PE, µm²',
  'area.sramUm2PerByte': 'SRAM, µm² per byte',
  fcBatch: 'Batch of FC layers',
  'bits.input': 'Input bits',
  'bits.weight': 'Weight bits',
  'bits.partialSum': 'Sum bits',
  'dram.bitsPerCycle': 'DRAM, bits per cycle',
  'dram.blockBits': 'DRAM block, bits',
  worstWithin: 'Worst design: unused share',
}
const CHOICES = {
  combine: {
    label: 'Networks add up',
    data: [
      { value: 'sum', label: 'as they are' },
      { value: 'relative', label: 'each over its optimum' },
    ],
  },
  fcEnergy: { label: 'Energy of FC layers', data: [...FC_ENERGIES] },
}

interface Props {
  /** As typed. The search checks them. */
  readonly settings: unknown
  readonly onChange: (settings: unknown) => void
}

export function SettingsPanel({ settings, onChange }: Props): ReactNode {
  const [all, setAll] = useState(false)
  const valueAt = (path: string): unknown =>
    path.split('.').reduce((node, key) => (isRecord(node) ? node[key] : undefined), settings)
  const set = (path: string, value: unknown): void =>
    onChange(replaced(settings, path.split('.'), value))
  const numbers = (labels: Record<string, string>): ReactNode =>
    Object.entries(labels).map(([path, label]) => (
      <NumberInput
        key={path}
        label={label}
        hideControls
        allowNegative={false}
        value={valueAt(path) as number | string}
        onChange={(value) => set(path, value)}
      />
    ))
  const toggle = (
    <Button size="xs" variant="default" aria-expanded={all} onClick={() => setAll(!all)}>
      Constants of the model
    </Button>
  )
  return (
    <Panel title="Design space" actions={toggle}>
      <SimpleGrid cols={4} spacing="xs">
        {numbers(GRID)}
      </SimpleGrid>
      <TagsInput
        label="Sizes of each SRAM, KiB"
        splitChars={[',', ' ']}
        value={(valueAt('sramKiB') as unknown[]).map(String)}
        onChange={(sizes) => set('sramKiB', sizes)}
      />
      {all && (
        <SimpleGrid cols={3} spacing="xs" style={{ alignItems: 'end' }}>
          {numbers(MODEL)}
          {Object.entries(CHOICES).map(([path, choice]) => (
            <Select
              key={path}
              {...choice}
              allowDeselect={false}
              value={valueAt(path) as string}
              onChange={(value) => set(path, value)}
            />
          ))}
        </SimpleGrid>
      )}
    </Panel>
  )
}
