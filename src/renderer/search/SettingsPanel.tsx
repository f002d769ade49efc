import { Button, NumberInput, Select, SimpleGrid, TagsInput } from '@mantine/core'
import { type ReactNode, useState } from 'react'
import { replaced } from '../../sim/base/schema'
import { FC_ENERGIES } from '../../sim/methods/deepopt/model/layer'
import { Panel } from '../components/Panel'
import { type FieldErrors, GRID_LABELS, MODEL_LABELS, readSetting, SIZES_LABEL } from './form'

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
  /** As typed. */
  readonly settings: unknown
  readonly errors: FieldErrors
  readonly onChange: (settings: unknown) => void
}

export function SettingsPanel({ settings, errors, onChange }: Props): ReactNode {
  const [isOpen, setOpen] = useState(false)
  // A faulty field is never hidden.
  const all = isOpen || Object.keys(MODEL_LABELS).some((path) => errors.has(path))
  const valueAt = (path: string): unknown => readSetting(settings, path)
  const set = (path: string, value: unknown): void =>
    onChange(replaced(settings, path.split('.'), value))
  const numbers = (labels: Record<string, string>): ReactNode =>
    Object.entries(labels).map(([path, label]) => (
      <NumberInput
        key={path}
        label={label}
        error={errors.get(path)}
        hideControls
        allowNegative={false}
        value={valueAt(path) as number | string}
        onChange={(value) => set(path, value)}
      />
    ))
  const toggle = (
    <Button size="xs" variant="default" aria-expanded={all} onClick={() => setOpen(!all)}>
      Constants of the model
    </Button>
  )
  return (
    <Panel title="Design space" actions={toggle}>
      <SimpleGrid cols={4} spacing="xs">
        {numbers(GRID_LABELS)}
      </SimpleGrid>
      <TagsInput
        label={SIZES_LABEL}
        error={errors.get('sramKiB')}
        splitChars={[',', ' ']}
        value={(valueAt('sramKiB') as unknown[]).map(String)}
        onChange={(sizes) => set('sramKiB', sizes)}
      />
      {all && (
        <SimpleGrid
          cols={3}
          spacing="xs"
          style={{ alignItems: 'end' }}
          onFocus={() => setOpen(true)}
        >
          {numbers(MODEL_LABELS)}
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
