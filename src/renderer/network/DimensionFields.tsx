import { Group, NumberInput } from '@mantine/core'
import { type ReactNode, useState } from 'react'
import { readOwn } from '../../sim/base/schema'
import type { OpenDimensions } from '../../sim/workload/dimensions'
import type { Dimensions } from '../../sim/workload/network'

interface Props {
  readonly open: OpenDimensions
  /** Gets the sizes that differ from their defaults, once a field is left and all have a size. */
  readonly onChange: (given: Dimensions) => void
}

export function DimensionFields({ open, onChange }: Props): ReactNode {
  const [typed, setTyped] = useState<Record<string, number | string>>({})
  const [applied, setApplied] = useState('{}')
  const apply = (): void => {
    const changed = Object.entries(typed).filter(
      ([name, size]) => size !== '' && size !== open[name],
    )
    const given = Object.fromEntries(changed.map(([name, size]) => [name, Number(size)]))
    const complete = Object.keys(open).every(
      (name) => open[name] !== null || Object.hasOwn(given, name),
    )
    if (!complete || JSON.stringify(given) === applied) return
    setApplied(JSON.stringify(given))
    onChange(given)
  }
  return (
    <Group gap="xs" role="group" aria-label="Dimensions">
      {Object.entries(open).map(([name, usual]) => (
        <NumberInput
          key={name}
          label={name}
          size="xs"
          w={110}
          hideControls
          allowDecimal={false}
          allowNegative={false}
          placeholder={usual === null ? undefined : String(usual)}
          value={readOwn(typed, name) ?? usual ?? ''}
          error={usual === null && (readOwn(typed, name) ?? '') === '' && 'Needs a size'}
          onChange={(size) => setTyped({ ...typed, [name]: size })}
          onBlur={apply}
          onKeyDown={({ key }) => key === 'Enter' && apply()}
        />
      ))}
    </Group>
  )
}
