import type { Accelerator } from '../../../chip/accelerator'
import { countSplitUnits } from '../../../plan/split'
import type { LayerKind } from '../../../workload/network'
import type { Machine } from './layer'
import { PRIORITIES } from './schedule'
import { SPACES } from './spaces'

/** What a search may do. */
export interface Rules extends Pick<
  Machine,
  'weights' | 'spaces' | 'priorities' | 'fewestTiles' | 'words'
> {
  readonly fuses: readonly LayerKind[]
  readonly residency: boolean
  /**
   * Whether results can be written to the buffer row below. Without that, an output cannot stay on
   * chip for a reader that pads on top.
   */
  readonly diagonalWrite: boolean
  /** Whether an addition that is not fused may find and leave its maps on chip. */
  readonly additionsOnChip: boolean
}

export const FULL_SEARCH: Rules = {
  weights: { input: 1, weight: 1, compute: 1, store: 1 },
  spaces: SPACES,
  priorities: PRIORITIES,
  fewestTiles: false,
  fuses: ['pool', 'add'],
  residency: true,
  diagonalWrite: true,
  additionsOnChip: true,
}

/** The paper's baseline: single buffers, a unified input and output, and every map through external memory. */
export const BASELINE: Rules = {
  ...FULL_SEARCH,
  spaces: [SPACES.at(-1)!],
  priorities: ['input'],
  fewestTiles: true,
  residency: false,
}

export function buildMachine(
  accelerator: Accelerator,
  bitsPerCycle: number,
  rules: Rules,
  totalBytes?: number,
): Machine {
  const { count, bytes } = countSplitUnits(accelerator, 'subBlock', totalBytes)
  return {
    ...rules,
    accelerator,
    bitsPerCycle,
    subBlocks: count,
    subBlockBytes: Math.floor(bytes / accelerator.array.rows),
  }
}
