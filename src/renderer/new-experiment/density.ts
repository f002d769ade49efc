import { groupBy } from '../../sim/base/group-by'
import { isRecord } from '../../sim/base/schema'
import type { Fields } from './draft'

export interface LayerDensity {
  readonly layer: string
  readonly tensor: string
  /** A density, or what stands for an imported mask. */
  readonly value: unknown
}

/** The `layers` of an experiment's `density`, a row for each tensor. */
export function listDensityRows(layers: unknown): LayerDensity[] {
  return Object.entries(isRecord(layers) ? layers : {}).flatMap(([layer, given]) =>
    Object.entries(isRecord(given) ? given : { weights: given }).map(([tensor, value]) => ({
      layer,
      tensor,
      value,
    })),
  )
}

/** The `layers` for these rows. A layer that `before` gives by its weights' density alone keeps that form. */
export function groupRowsByLayer(rows: readonly LayerDensity[], before: unknown): Fields {
  const isShort = (layer: string): boolean =>
    isRecord(before) && Object.hasOwn(before, layer) && !isRecord(before[layer])
  return Object.fromEntries(
    [...groupBy(rows, ({ layer }) => layer)].map(([layer, own]) => [
      layer,
      isShort(layer) && own.every(({ tensor }) => tensor === 'weights')
        ? own[0]!.value
        : Object.fromEntries(own.map(({ tensor, value }) => [tensor, value])),
    ]),
  )
}
