import { groupBy } from '../../../base/group-by'
import { resolveAccelerator } from '../../../chip/accelerator'
import type { BankedLayer } from '../hardware/layer'
import { type Nest, buildNest, ONE_IMAGE } from '../../../plan/nest'
import { fingerprintLayer } from '../../../plan/operations'
import { bankedChip, bankedLayer } from '../planner/shape'
import { NETWORKS } from '../../../workload/bundled'
import { doesMacs, type Layer } from '../../../workload/network'

export const ACCELERATOR = resolveAccelerator({ preset: 'rolling' })
export const CHIP = bankedChip(ACCELERATOR, ACCELERATOR.bits)

/** A layer, and how often it and identical layers run. Each head of an attention runs alone. */
export interface Repeated {
  readonly name: string
  readonly nest: Nest
  readonly layer: BankedLayer
  readonly copies: number
  readonly times: number
}

export interface Workload {
  readonly name: string
  /** The banks for activations in the paper's fixed split. */
  readonly activationBanks: number
  readonly layers: readonly Repeated[]
}

function loadWorkload(
  name: string,
  activationBanks: number,
  isIncluded: (layer: Layer) => boolean,
): Workload {
  const alike = groupBy(NETWORKS.get(name).load().layers.filter(isIncluded), fingerprintLayer)
  const layers = [...alike.values()].map((same) => {
    const nest = buildNest(same[0]!, ONE_IMAGE)
    return {
      name: same[0]!.name,
      nest,
      layer: bankedLayer(nest, 1),
      copies: same.length,
      times: same.length * nest.extents.groups,
    }
  })
  return { name, activationBanks, layers }
}

/** The paper's two networks. It must leave out VGG-16's fully connected layers, as the first cannot run on the fixed split. */
export function loadStudyWorkloads(): Workload[] {
  return [
    loadWorkload('vgg16', 8, ({ kind }) => kind === 'conv'),
    loadWorkload('vit-small', 10, doesMacs),
  ]
}
