import { ceilDiv } from '../../../base/math'
import type { Window } from '../../../workload/network'

/**
 * The paper's accelerator: a PE array fed from SRAM banks. One word of a bank holds several
 * channels of one input pixel, or of one tap of a kernel. The paper's symbols are in brackets.
 */
export interface BankedChip {
  /** The channels in a word, and so the MACs in a PE (PEm). */
  readonly lanes: number
  /** The number of PEs (PEn). The array works on this many kernels and output pixels together. */
  readonly elements: number
  /** The number of banks (N). */
  readonly banks: number
  /** The words in a bank (D). The two depths differ only if inputs and weights differ in width. */
  readonly inputDepth: number
  readonly weightDepth: number
}

/** The shape of a convolution. `height` and `width` are the input's, without padding. */
export interface BankedLayer {
  readonly images: number
  readonly height: number
  readonly width: number
  /** Of all the groups that are packed into its words. */
  readonly channels: number
  /** Of one group. */
  readonly filters: number
  /** The groups that are packed together, each of which has an output for every filter. 1 if left out. */
  readonly groups?: number
  readonly outputHeight: number
  readonly outputWidth: number
  readonly vertical: Window
  readonly horizontal: Window
  readonly taps: number
}

/**
 * The paper's rolling refresh, and the buffers that it is compared with.
 *
 * `rolling` interleaves words over single-port banks, and refills a slot after its last read.
 *
 * `dual-port` does the same, but a bank can be read and written in one cycle.
 *
 * `blocked` is `rolling` without the interleaving: it fills one bank after another.
 *
 * `serial` loads a whole tile and then computes it.
 *
 * `ping-pong` computes from one half of the banks while the next tile loads into the other.
 */
export const BUFFER_KINDS = ['rolling', 'dual-port', 'blocked', 'serial', 'ping-pong'] as const
export type BufferKind = (typeof BUFFER_KINDS)[number]

/**
 * The outer loop goes over slices of filters (weight reuse) or blocks of rows (activation reuse).
 */
export const REUSES = ['weight', 'activation'] as const
export type Reuse = (typeof REUSES)[number]

/** The result of Algorithm 1: how a layer divides the banks, and how it is tiled to fit them. */
export interface BankPlan {
  /** The banks for activations (Na) and for weights (Nw). */
  readonly activationBanks: number
  readonly weightBanks: number
  readonly reuse: Reuse
  /** The filters in a slice (Cslice). */
  readonly sliceFilters: number
  /** The output rows of the first block, which needs no room for its top padding (HfirstOut). */
  readonly firstRows: number
  /** The output rows of each later block (HmidOut). */
  readonly rows: number
}

/** The sizes of a layer's data, in words. */
export interface WordCounts {
  /** One input pixel (cg). */
  readonly pixel: number
  /** One input row. */
  readonly row: number
  /** One filter (kw). */
  readonly kernel: number
  /** All inputs. They come first in external memory, followed by the weights, filter by filter. */
  readonly inputs: number
  readonly weights: number
}

export function countWords(layer: BankedLayer, { lanes }: BankedChip): WordCounts {
  const pixel = ceilDiv(layer.channels, lanes)
  const row = layer.width * pixel
  const kernel = layer.taps * pixel
  return {
    pixel,
    row,
    kernel,
    inputs: layer.images * layer.height * row,
    weights: layer.filters * kernel,
  }
}
