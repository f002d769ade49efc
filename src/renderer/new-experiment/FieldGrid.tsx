import { SimpleGrid, type TextInputProps } from '@mantine/core'
import type { ReactNode } from 'react'
import type { Field } from '../../sim/base/form'
import { Choose } from '../components/Choose'
import { TypedInput } from '../components/TypedInput'
import { type Action, typedIn, valueAt, withOwnOption } from './draft'
import { formatValue, parseScalar, parseValue } from './field-text'

const ORDER: TextInputProps['inputWrapperOrder'] = ['label', 'input', 'description']

interface Props {
  readonly fields: readonly Field[]
  readonly values: unknown
  /** What holds where a field is left empty, before its own default. */
  readonly inherited?: unknown
  /** Tells the fields of one scheme from those of another, for those who do not see the form. */
  readonly of?: string
  readonly onChange: (action: Action, path: string, value: unknown) => void
}

/** The inputs for some fields of a schema. */
export function FieldGrid({ fields, values, inherited, of, onChange }: Props): ReactNode {
  const input = ({ path, label, unit, help, kind, choices, usual }: Field): ReactNode => {
    const value = valueAt(values, path)
    const name = of ? `${label} of ${of}` : label
    const props = {
      label: unit ? `${label}, ${unit}` : label,
      'aria-label': of && name,
      description: help,
      placeholder: formatValue(valueAt(inherited, path) ?? usual) || 'default',
    }
    if (kind === 'choice') {
      const chosen = formatValue(value) || undefined
      const choose = (word: string | undefined): void =>
        onChange(
          { what: `changed ${name}` },
          path,
          choices!.find((each) => String(each) === word) ?? word,
        )
      return (
        <Choose
          key={path}
          {...props}
          clearable
          options={withOwnOption(choices!.map(String), chosen)}
          value={chosen}
          onChange={choose}
        />
      )
    }
    return (
      <TypedInput
        key={path}
        {...props}
        inputWrapperOrder={ORDER}
        inputMode={kind === 'number' ? 'decimal' : 'text'}
        value={value}
        parse={kind === 'number' ? parseScalar : parseValue}
        format={formatValue}
        onChange={(typed) => onChange(typedIn(name), path, typed)}
      />
    )
  }
  if (fields.length === 0) return null
  return (
    <SimpleGrid minColWidth={135} spacing="xs">
      {fields.map(input)}
    </SimpleGrid>
  )
}
