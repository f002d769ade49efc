import { TextInput, type TextInputProps } from '@mantine/core'
import { type ReactNode, useState } from 'react'

interface Props<Value> extends Omit<TextInputProps, 'value' | 'onChange'> {
  readonly value: Value
  readonly parse: (text: string) => Value
  readonly format: (value: Value) => string
  readonly onChange: (value: Value) => void
}

/**
 * A field that shows a value kept elsewhere, and reports each keystroke at once. The user's own
 * spelling, such as "1." or "16, ", is shown only until the field is left or the value changes.
 */
export function TypedInput<Value>({
  value,
  parse,
  format,
  onChange,
  onBlur,
  ...props
}: Props<Value>): ReactNode {
  const [spelling, setSpelling] = useState<string>()
  const formatted = format(value)
  return (
    <TextInput
      size="xs"
      autoComplete="off"
      {...props}
      value={spelling !== undefined && format(parse(spelling)) === formatted ? spelling : formatted}
      onChange={({ target }) => {
        setSpelling(target.value)
        onChange(parse(target.value))
      }}
      onBlur={(event) => {
        setSpelling(undefined)
        onBlur?.(event)
      }}
    />
  )
}
