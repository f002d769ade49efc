import { NumberInput, SimpleGrid, TextInput, type TextInputProps } from '@mantine/core'
import { type ReactNode, useState } from 'react'
import { stringify } from 'yaml'
import type { Field } from '../../sim/base/form'
import { parseYaml } from '../../sim/base/yaml'
import { Choose } from '../components/Choose'
import { valueAt } from './draft'

const ORDER: TextInputProps['inputWrapperOrder'] = ['label', 'input', 'description']

function shown(value: unknown): string {
  if (value === undefined || value === null) return ''
  return stringify(value, { collectionStyle: 'flow', lineWidth: 0, flowCollectionPadding: false })
    .trim()
    .replace(/\n\s*/g, ' ')
}

/** Text that is no YAML yet is passed on as it is, and is then refused. */
function typed(text: string, isList: boolean): unknown {
  if (!text.trim()) return undefined
  try {
    return parseYaml(isList && !/^\s*[[{]/.test(text) ? `[${text}]` : text, 'field').value
  } catch {
    return text
  }
}

interface YamlProps extends Omit<TextInputProps, 'value' | 'onChange'> {
  readonly value: unknown
  /** Its brackets may then be left out. */
  readonly isList?: boolean
  readonly onChange: (value: unknown) => void
}

/** Any value on one line. What is typed stays as it is, until the value changes elsewhere. */
export function YamlInput({ value, isList = false, onChange, ...props }: YamlProps): ReactNode {
  const [text, setText] = useState('')
  const isOwn = shown(typed(text, isList) ?? (isList ? [] : null)) === shown(value)
  return (
    <TextInput
      size="xs"
      {...props}
      value={isOwn ? text : shown(value)}
      onChange={({ target }) => {
        setText(target.value)
        onChange(typed(target.value, isList))
      }}
    />
  )
}

interface Props {
  readonly fields: readonly Field[]
  readonly values: unknown
  /** What holds where a field is left empty, before its own default. */
  readonly inherited?: unknown
  /** Tells the fields of one scheme from those of another, for those who do not see the form. */
  readonly of?: string
  readonly onChange: (path: string, value: unknown) => void
}

/** The inputs for some fields of a schema. */
export function FieldGrid({ fields, values, inherited, of, onChange }: Props): ReactNode {
  const input = ({ path, label, unit, help, kind, choices, usual }: Field): ReactNode => {
    const value = valueAt(values, path)
    const props = {
      label: unit ? `${label}, ${unit}` : label,
      'aria-label': of && `${label} of ${of}`,
      description: help,
      placeholder: shown(valueAt(inherited, path) ?? usual) || 'default',
    }
    const set = (given: unknown): void => onChange(path, given === '' ? undefined : given)
    if (kind === 'choice')
      return (
        <Choose
          key={path}
          {...props}
          clearable
          options={choices!.map(String)}
          value={shown(value) || undefined}
          onChange={(word) => set(choices!.find((each) => String(each) === word))}
        />
      )
    if (kind === 'yaml')
      return (
        <YamlInput key={path} {...props} inputWrapperOrder={ORDER} value={value} onChange={set} />
      )
    return (
      <NumberInput
        key={path}
        {...props}
        size="xs"
        hideControls
        inputWrapperOrder={ORDER}
        value={typeof value === 'number' || typeof value === 'string' ? value : ''}
        onChange={set}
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
