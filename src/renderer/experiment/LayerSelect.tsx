import { Select, type SelectProps } from '@mantine/core'
import type { ReactNode } from 'react'
import { shortLayerName } from '../../sim/workload/names'

const LISTED_LAYERS = 500

interface Props extends Pick<SelectProps, 'label' | 'aria-label' | 'placeholder' | 'clearable'> {
  /** Each with its index. */
  readonly layers: readonly (readonly [number, { readonly name: string }])[]
  readonly value: number | undefined
  readonly onChange: (layer: number | undefined) => void
}

export function LayerSelect({ layers, value, onChange, ...props }: Props): ReactNode {
  return (
    <Select
      {...props}
      searchable
      limit={LISTED_LAYERS}
      allowDeselect={false}
      clearButtonProps={{ 'aria-label': 'All layers' }}
      data={layers.map(([index, { name }]) => ({
        value: String(index),
        label: shortLayerName(name),
      }))}
      value={value === undefined ? null : String(value)}
      onChange={(layer) => onChange(layer === null ? undefined : Number(layer))}
    />
  )
}
