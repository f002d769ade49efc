import { Select, type SelectProps } from '@mantine/core'
import type { ReactNode } from 'react'
import type { Run } from '../../shared/records/records'

interface Props extends Pick<SelectProps, 'label' | 'aria-label' | 'size'> {
  /** Those of one comparison, which go by their schemes. */
  readonly runs: readonly Pick<Run, 'id' | 'scheme'>[]
  readonly value: string
  readonly onChange: (run: string) => void
}

export function RunSelect({ runs, onChange, ...props }: Props): ReactNode {
  return (
    <Select
      {...props}
      allowDeselect={false}
      data={runs.map(({ id, scheme }) => ({ value: id, label: scheme }))}
      onChange={(run) => run && onChange(run)}
    />
  )
}
