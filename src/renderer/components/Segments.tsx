import { Input, SegmentedControl } from '@mantine/core'
import type { ReactNode } from 'react'

interface Props<Value extends string | number> {
  readonly label: string
  /** The label is then only read out. */
  readonly bare?: boolean
  readonly options: readonly (readonly [Value, string])[]
  readonly value: Value
  readonly onChange: (value: Value) => void
}

export function Segments<Value extends string | number>({
  label,
  bare,
  options,
  value,
  onChange,
}: Props<Value>): ReactNode {
  return (
    <Input.Wrapper label={bare ? undefined : label} labelElement="div" size="xs">
      <div>
        <SegmentedControl<Value>
          aria-label={label}
          size="xs"
          data={options.map(([each, text]) => ({ value: each, label: text }))}
          value={value}
          onChange={onChange}
        />
      </div>
    </Input.Wrapper>
  )
}
