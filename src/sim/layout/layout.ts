import type { Accelerator } from '../chip/accelerator'
import type { Traffic } from '../plan/counter'
import type { PlannedLayer } from '../plan/planning/plan-network'
import type { Transfer } from '../plan/walker'
import type { Masks } from '../workload/sparsity/masks'
import type { RunCollector } from './requests'

/** Where all the tensors of a planned network lie in DRAM. */
export interface Placement {
  readonly footprintBytes: number
  /** For a layout that depends on the DRAM's bursts: called once, before `locate`. Returns notes. */
  spreadOver?(capacity: number): string[]
  /** Adds the bursts that a transfer of the layer with this index touches. */
  locate(layer: number, transfer: Transfer, into: RunCollector): void
  /** The bursts of moving each tile of one of that layer's tensors once. */
  burstsPerPass(layer: number, data: Transfer['data'], operand: number): number
  /** The elements that the layer moves, if not all of its tiles' are stored. */
  trafficOf?(layer: number): Traffic | undefined
}

export interface Layout {
  (
    layers: readonly PlannedLayer[],
    accelerator: Accelerator,
    burstBytes: number,
    masks: Masks,
  ): Placement
  /** Only for a layout that leaves zeros out: the bits for each element, if zeros are independent. */
  readonly expectedBits?: (density: number, elementBits: number) => number
  /** What a run of a sparse network should say of this layout. */
  readonly sparseNote?: string | undefined
  /** Only for a layout that stores the channels of a pixel in words: how many a word has. */
  readonly countWordChannels?: (accelerator: Accelerator) => number
}
