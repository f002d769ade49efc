import { Group } from '@mantine/core'
import { type ReactNode, useState } from 'react'
import type { OpenDimensions } from '../../sim/workload/dimensions'
import type { Dimensions } from '../../sim/workload/network'
import { TypedInput } from '../components/TypedInput'
import { formatValue, parseScalar } from '../new-experiment/field-text'

/** Sizes by their names, as far as they have been typed. */
export type TypedSizes = Readonly<Record<string, unknown>>

/** A file may call a dimension anything, even "constructor". */
function readSize(sizes: TypedSizes, name: string): unknown {
  return Object.hasOwn(sizes, name) ? sizes[name] : undefined
}

function isSize(size: unknown): size is number {
  return Number.isInteger(size) && Number(size) >= 0
}

/** Text that is no number loses the marks that would part it into several sizes in a workload's name. */
function parseSize(text: string): unknown {
  const size = parseScalar(text)
  return typeof size === 'string' ? size.replace(/[,=]/g, ' ').trim() : size
}

/** The sizes that differ from their defaults, or `undefined` while any is missing or no size. */
export function completeSizes(open: OpenDimensions, typed: TypedSizes): Dimensions | undefined {
  const sizes = Object.entries(open).map(
    ([name, usual]) => [name, readSize(typed, name) ?? usual] as const,
  )
  if (!sizes.every(([, size]) => isSize(size))) return undefined
  return Object.fromEntries(sizes.filter(([name, size]) => size !== open[name])) as Dimensions
}

interface SizeProps {
  readonly open: OpenDimensions
  readonly sizes: TypedSizes
  readonly onType: (name: string, size: unknown) => void
  /** Called when a field is left, and on Enter. */
  readonly onDone?: () => void
}

/** A field for each open dimension of a network. An empty one shows its default. */
export function SizeFields({ open, sizes, onType, onDone }: SizeProps): ReactNode {
  return (
    <Group gap="xs" align="start" role="group" aria-label="Dimensions">
      {Object.entries(open).map(([name, usual]) => (
        <TypedInput
          key={name}
          label={name}
          w={110}
          inputMode="numeric"
          placeholder={formatValue(usual)}
          error={!isSize(readSize(sizes, name) ?? usual) && 'Needs a size'}
          value={readSize(sizes, name)}
          parse={parseSize}
          format={formatValue}
          onChange={(size) => onType(name, size)}
          onBlur={onDone}
          onKeyDown={({ key }) => key === 'Enter' && onDone?.()}
        />
      ))}
    </Group>
  )
}

interface Props {
  readonly open: OpenDimensions
  /** Gets the sizes that differ from their defaults, once a field is left and all have a size. */
  readonly onChange: (given: Dimensions) => void
}

/** Asks for the sizes that a file needs before it can be imported. */
export function DimensionFields({ open, onChange }: Props): ReactNode {
  const [typed, setTyped] = useState<TypedSizes>({})
  const [applied, setApplied] = useState('{}')
  const apply = (): void => {
    const given = completeSizes(open, typed)
    if (!given || JSON.stringify(given) === applied) return
    setApplied(JSON.stringify(given))
    onChange(given)
  }
  return (
    <SizeFields
      open={open}
      sizes={typed}
      onType={(name, size) => setTyped({ ...typed, [name]: size })}
      onDone={apply}
    />
  )
}
