import type { z } from 'zod'
import { choice, fields, listOf, positiveNumber, share, wholeNumber } from '../../../base/schema'
import { TABULATED_KIB } from '../../../chip/energy'
import { OBJECTIVES } from '../model/cost'
import { FC_ENERGIES } from '../model/layer'

/** The paper's bandwidth, and the block of its authors' program. */
const LINK = { bitsPerCycle: 128, blockBits: 128 }

/** At 65 nm, from the authors' program. One PE takes the area of 2048 / 9 bytes of SRAM. */
const SRAM_UM2_PER_BYTE = 32.54567020263672
const PE_UM2 = (2048 / 9) * SRAM_UM2_PER_BYTE

const width = wholeNumber(1, 128)
const side = wholeNumber(1, 65_536)

/** The defaults are DeepOpt's, except that its error in the energy of FC layers is corrected. */
export const SEARCH_SETTINGS = fields({
  budgetMm2: positiveNumber(1e6).default(16),
  /** The metric whose result is shown and saved. The search covers all five. */
  metric: choice(OBJECTIVES).default('ed'),
  /** `relative` divides each network's metric by its own optimum before it is weighted. */
  combine: choice(['sum', 'relative']).default('sum'),
  /**
   * The array sizes to try. Each side starts at `least`, grows by `step`, and is at most `aspect`
   * times the other.
   */
  array: fields({
    least: side.default(8),
    step: side.default(2),
    aspect: wholeNumber(1, 65_536).default(2),
  }).prefault({}),
  sramKiB: listOf(wholeNumber(TABULATED_KIB.least, TABULATED_KIB.most), 64).default([
    4, 8, 16, 32, 64, 128, 256,
  ]),
  area: fields({
    peUm2: positiveNumber(1e9).default(PE_UM2),
    sramUm2PerByte: positiveNumber(1e9).default(SRAM_UM2_PER_BYTE),
  }).prefault({}),
  bits: fields({
    input: width.default(8),
    weight: width.default(8),
    partialSum: width.default(32),
  }).prefault({}),
  dram: fields({
    bitsPerCycle: positiveNumber(1e6).default(LINK.bitsPerCycle),
    blockBits: wholeNumber(1, 65_536).default(LINK.blockBits),
  }).prefault({}),
  fcBatch: wholeNumber(1, 65_536).default(16),
  fcEnergy: choice(FC_ENERGIES).default('corrected'),
  /** The worst design is sought among those that leave at most this share of the budget unused. */
  worstWithin: share().default(0.1),
})

export type SearchSettings = z.infer<typeof SEARCH_SETTINGS>
