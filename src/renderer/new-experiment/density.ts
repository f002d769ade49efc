import { describeValue } from '../../shared/text/words'
import { groupBy } from '../../sim/base/group-by'
import { isRecord } from '../../sim/base/schema'
import { MASKED_TENSORS, type MaskedTensor } from '../../sim/workload/sparsity/settings'
import type { Fields } from './draft'

export interface LayerDensity {
  readonly layer: string
  readonly tensor: MaskedTensor
  /** A density, or what stands for an imported mask. */
  readonly text: string
}

export function formatDensity(value: unknown): string {
  return value === undefined || value === null ? '' : describeValue(value)
}

/** The `layers` of an experiment's `density`, a row for each tensor. */
export function listDensityRows(layers: unknown): LayerDensity[] {
  return Object.entries(isRecord(layers) ? layers : {}).flatMap(([layer, given]) =>
    Object.entries(isRecord(given) ? given : { weights: given }).flatMap(([name, value]) =>
      MASKED_TENSORS.filter((tensor) => tensor === name).map((tensor) => ({
        layer,
        tensor,
        text: formatDensity(value),
      })),
    ),
  )
}

export function groupRowsByLayer(rows: readonly LayerDensity[]): Fields {
  const byLayer = [...groupBy(rows, ({ layer }) => layer)]
  return Object.fromEntries(
    byLayer.map(([layer, own]) => [
      layer,
      Object.fromEntries(own.map(({ tensor, text }) => [tensor, text])),
    ]),
  )
}
