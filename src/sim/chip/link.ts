/** The way to the DRAM as a planner sees it, in cycles of the accelerator. */
export interface DramLink {
  readonly bitsPerCycle: number
  /** Every transfer is rounded up to these. */
  readonly blockBits: number
}

/** For planning without a device: DeepOpt's bandwidth, and the block of its authors' program. */
export const PLAIN_LINK: DramLink = { bitsPerCycle: 128, blockBits: 128 }
