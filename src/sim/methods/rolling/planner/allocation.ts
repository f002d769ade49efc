import { ceilDiv } from '../../../base/math'
import {
  type BankedChip,
  type BankedLayer,
  type BankPlan,
  type Reuse,
  REUSES,
  countWords,
} from '../hardware/layer'
import { windowReach } from '../../../workload/network'

/** One split of the banks, with what it reads from external memory under each reuse (MA), in words. */
export interface Candidate extends Omit<BankPlan, 'reuse'> {
  /** The slices of the filters (Csplit) and the blocks of rows (Hsplit). */
  readonly slices: number
  readonly blocks: number
  /** The words of one pass over the inputs, halos included (A). */
  readonly activationWords: number
  readonly reads: Readonly<Record<Reuse, number>>
}

export interface Allocation extends Candidate, BankPlan {
  readonly words: number
}

export interface Rules {
  /** A fixed number of banks for activations. If it is left out, every split is tried. */
  readonly activationBanks?: number | undefined
  /** The operand that stays on chip. If it is left out, both are tried. */
  readonly reuse?: Reuse | undefined
  /**
   * Whether a single block or slice is loaded again for each trip of the outer loop, as the paper's
   * formulas have it.
   */
  readonly reloads?: boolean
  /**
   * Whether to follow the printed `else if`, which skips activation reuse where weight reuse has
   * just improved.
   */
  readonly asPrinted?: boolean
}

/**
 * The fewest banks for the input rows under one window (NaMin), and for one group of kernels
 * (NwMin).
 */
export function leastBanks(
  layer: BankedLayer,
  chip: BankedChip,
): { activation: number; weight: number } {
  const { row, kernel } = countWords(layer, chip)
  return {
    activation: ceilDiv(row * windowReach(layer.vertical), chip.inputDepth),
    weight: ceilDiv(kernel * chip.elements, chip.weightDepth),
  }
}

export function buildCandidate(
  layer: BankedLayer,
  chip: BankedChip,
  activationBanks: number,
  reloads = true,
): Candidate {
  const words = countWords(layer, chip)
  const { stride, padBefore } = layer.vertical
  const reach = windowReach(layer.vertical)
  const weightBanks = chip.banks - activationBanks
  const kernelGroups = Math.floor((chip.weightDepth * weightBanks) / (words.kernel * chip.elements))
  const sliceFilters = Math.min(kernelGroups * chip.elements, layer.filters)
  const slices = ceilDiv(layer.filters, sliceFilters)
  const inputRows = Math.floor((chip.inputDepth * activationBanks) / words.row)
  const firstRows = Math.min(
    Math.floor((inputRows + padBefore - reach) / stride) + 1,
    layer.outputHeight,
  )
  const rows = Math.floor((inputRows - reach) / stride) + 1
  const perImage = ceilDiv(layer.outputHeight - firstRows, rows) + 1
  const blocks = layer.images * perImage
  const activationWords =
    layer.images * words.row * (layer.height + (reach - stride) * (perImage - 1))
  const reads = {
    weight: words.weights + activationWords * (reloads || blocks > 1 ? slices : 1),
    activation: words.weights * (reloads || slices > 1 ? blocks : 1) + activationWords,
  }
  return {
    activationBanks,
    weightBanks,
    sliceFilters,
    firstRows,
    rows,
    slices,
    blocks,
    activationWords,
    reads,
  }
}

/**
 * Algorithm 1: the split and the reuse that read the fewest words. Ties go to fewer activation
 * banks, and then to weight reuse. It is `null` for "insufficient memory".
 */
export function allocate(
  layer: BankedLayer,
  chip: BankedChip,
  rules: Rules = {},
): Allocation | null {
  const least = leastBanks(layer, chip)
  let best: Allocation | null = null
  for (let banks = least.activation; banks <= chip.banks - least.weight; banks++) {
    if (banks !== (rules.activationBanks ?? banks)) continue
    const candidate = buildCandidate(layer, chip, banks, rules.reloads)
    for (const reuse of rules.reuse ? [rules.reuse] : REUSES) {
      const words = candidate.reads[reuse]
      if (best && words >= best.words) continue
      best = { ...candidate, reuse, words }
      if (rules.asPrinted) break
    }
  }
  return best
}
