import { z } from 'zod'
import { CITATIONS } from '../../citations'
import { definePart } from '../../../base/part'
import { choice, fields, flag, share, wholeNumber } from '../../../base/schema'
import { rankWidths } from '../../../mapping/banked'
import { xorMatrix } from '../../baselines/mappings'
import type { Mapping } from '../../../mapping/mapping'
import {
  selectCandidateToggles,
  estimateBitOrder,
  ESTIMATORS,
  computeToggleGain,
  buildMatrix,
} from './estimator'
import { OnlineDream } from './online'

export const PAPER_WINDOW = 250_000

const common = {
  estimator: choice(ESTIMATORS)
    .default('swap')
    .describe('swap exchanges bits; sort lays all out by rank.'),
  xor: flag().default(true).describe('Whether the XOR stays on.'),
}

export const dream = definePart({
  name: 'dream',
  description: 'Profiles a run under xor, and gives the banks the address bits that toggled most.',
  citation: CITATIONS.dream,
  options: fields({
    ...common,
    profile: choice(['run', 'skipped'])
      .default('run')
      .describe('The part of the trace that it learns from.'),
  }),
  create: ({ estimator, xor, profile }): Mapping => ({
    matrix: xorMatrix,
    predatesGroups: true,
    profile: {
      of: profile,
      learn(widths, toggles) {
        const counts = selectCandidateToggles(toggles, widths)
        const { bank } = rankWidths(widths)
        const order = estimateBitOrder(counts, bank, estimator)
        return {
          matrix: () => buildMatrix(order, widths, xor),
          gainOn: (seen) => computeToggleGain(order, selectCandidateToggles(seen, widths), bank),
        }
      },
    },
  }),
})

export const dreamOnline = definePart({
  name: 'dream-online',
  description: 'Starts as xor, adopts better bank bits at run time, and moves rows on demand.',
  citation: CITATIONS.dream,
  options: fields({
    ...common,
    window: wholeNumber(100, 1e12)
      .default(PAPER_WINDOW)
      .describe('In requests. It takes two to adopt a mapping.'),
    threshold: share().default(0.07).describe('The gain that a candidate must pass.'),
    consistency: wholeNumber(1, 1000).default(2).describe('The windows in a row that decide.'),
    sweep: wholeNumber(1, 1e9)
      .default(256)
      .describe('In a rollback, one row returns after so many requests.'),
    exchangeCycles: z
      .optional(wholeNumber(0, 1e6))
      .describe('DRAM cycles for an exchange of rows.'),
  }),
  create: (options): Mapping => ({
    matrix: xorMatrix,
    predatesGroups: true,
    steering: (geometry) => new OnlineDream(options, geometry),
  }),
})
