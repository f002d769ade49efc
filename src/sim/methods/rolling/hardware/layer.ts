import { ceilDiv } from '../../../base/math'
import type { Window } from '../../../workload/network'

/** An array fed from banks whose words hold some channels of one pixel, or of one tap of a kernel. */
export interface BankedChip {
  /** The channels of a word (PEm). */
  readonly lanes: number
  /** The kernels, and the pixels, that the array takes together (PEn). */
  readonly elements: number
  /** N */
  readonly banks: number
  /** The words of a bank (D). They differ only where inputs and weights differ in width. */
  readonly inputDepth: number
  readonly weightDepth: number
}

export interface BankedLayer {
  readonly images: number
  readonly height: number
  readonly width: number
  readonly channels: number
  readonly filters: number
  readonly outputHeight: number
  readonly outputWidth: number
  readonly vertical: Window
  readonly horizontal: Window
  readonly taps: number
}

/** The rolling refresh, and the buffers that it is compared with. */
export const BUFFER_KINDS = ['rolling', 'dual-port', 'blocked', 'serial', 'ping-pong'] as const
export type BufferKind = (typeof BUFFER_KINDS)[number]

/** Weight reuse has the slices of filters outside, and activation reuse the blocks of rows. */
export const REUSES = ['weight', 'activation'] as const
export type Reuse = (typeof REUSES)[number]

/** How a layer shares out the banks, and is cut to fit them. */
export interface BankPlan {
  /** Na and Nw */
  readonly activationBanks: number
  readonly weightBanks: number
  readonly reuse: Reuse
  /** Cslice */
  readonly sliceFilters: number
  /** The output rows of the first block, which needs no room for its top padding (HfirstOut). */
  readonly firstRows: number
  /** Those of a later one (HmidOut). */
  readonly rows: number
}

export interface WordCounts {
  /** Of a pixel (cg). */
  readonly pixel: number
  readonly row: number
  /** Of one filter (kw). */
  readonly kernel: number
  /** In external memory, the inputs come first, and then the weights, filter by filter. */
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
