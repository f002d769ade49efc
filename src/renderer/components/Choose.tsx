import { Select, type SelectProps } from '@mantine/core'
import type { ReactNode } from 'react'

const LISTED = 300

interface Props<Value extends string> extends Pick<
  SelectProps,
  'label' | 'aria-label' | 'description' | 'placeholder' | 'clearable' | 'w' | 'flex' | 'size'
> {
  readonly options: readonly (Value | { readonly value: Value; readonly label: string })[]
  readonly value: Value | undefined
  /** With `clearable`, it may get `undefined`. */
  readonly onChange: (value: Value | undefined) => void
}

/** One of some options. A long list can be searched. */
export function Choose<Value extends string>({
  options,
  value,
  onChange,
  ...props
}: Props<Value>): ReactNode {
  return (
    <Select<string>
      size="xs"
      {...props}
      allowDeselect={props.clearable ?? false}
      searchable={options.length > 12}
      limit={LISTED}
      maxDropdownHeight={320}
      comboboxProps={{
        width: 'max-content',
        position: 'bottom-start',
        styles: { dropdown: { minWidth: 160, maxWidth: 520 } },
      }}
      inputWrapperOrder={['label', 'input', 'description']}
      styles={{ input: { textOverflow: 'ellipsis' } }}
      data={options}
      value={value ?? null}
      onChange={(chosen) => onChange((chosen ?? undefined) as Value | undefined)}
    />
  )
}
