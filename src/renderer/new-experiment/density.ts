import { groupBy } from '../../sim/base/group-by'
import type { MaskedTensor } from '../../sim/workload/sparsity/settings'

export interface LayerDensity {
  /** Tells the rows of the form apart. */
  readonly id: number
  readonly layer: string
  readonly tensor: MaskedTensor
  readonly text: string
  /** It stands in for the text. */
  readonly mask: { readonly file: File; readonly reference: string } | null
}

/** What the form says about zeros. An empty field leaves the network as it is. */
export interface DensityChoice {
  readonly weights: string
  readonly activations: string
  readonly layers: readonly LayerDensity[]
}

export const NO_DENSITY: DensityChoice = { weights: '', activations: '', layers: [] }

/** The `density` of an experiment. */
export function densityOf({ weights, activations, layers }: DensityChoice): unknown {
  const given = (text: string): string | undefined => text.trim() || undefined
  if (!given(weights) && !given(activations) && layers.length === 0) return undefined
  const byLayer = [...groupBy(layers, ({ layer }) => layer)].map(([layer, rows]) => {
    const values = rows.map(({ tensor, text, mask }) => [tensor, mask?.reference ?? text] as const)
    return [layer, Object.fromEntries(values)] as const
  })
  return {
    weights: given(weights),
    activations: given(activations),
    layers: Object.fromEntries(byLayer),
  }
}
