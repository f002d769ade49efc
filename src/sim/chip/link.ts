/** The way to the DRAM as a planner sees it, in cycles of the accelerator. */
export interface DramLink {
  readonly bitsPerCycle: number
  /** Every transfer is rounded up to these. */
  readonly blockBits: number
}

/** Stands in where a planner is called without a device. Every run has one. */
export const PLAIN_LINK: DramLink = { bitsPerCycle: 128, blockBits: 128 }

/** What the DRAM costs, in cycles of the accelerator. Without published currents, the energies are 0. */
export interface DramCosts {
  readonly peakBytesPerCycle: number
  /** The share of that peak that long transfers reach. */
  readonly efficiency: number
  readonly burstBytes: number
  /** How long one burst holds its bus. */
  readonly burstCycles: number
  readonly readPjPerByte: number
  readonly writePjPerByte: number
  /** With banks open and refresh, and the least that it can be. */
  readonly standbyPjPerCycle: number
  readonly leastStandbyPjPerCycle: number
}

/** All that a link says of them. */
export function costsOfLink({ bitsPerCycle, blockBits }: DramLink): DramCosts {
  const energies = {
    readPjPerByte: 0,
    writePjPerByte: 0,
    standbyPjPerCycle: 0,
    leastStandbyPjPerCycle: 0,
  }
  return {
    peakBytesPerCycle: bitsPerCycle / 8,
    efficiency: 1,
    burstBytes: blockBits / 8,
    burstCycles: blockBits / bitsPerCycle,
    ...energies,
  }
}
