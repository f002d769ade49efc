import { mean } from '../../../base/math'
import { DEVICES } from '../../../dram/standards/device'
import type { Metrics } from '../../../run/metrics'
import type { Case } from '../../../study/cases'
import type { Findings } from '../../../study/study'
import { transferEnergyPj } from '../../../study/transfers'
import { BASELINES, DRAM, VARIANTS } from './experiments'

const WORD_BYTES = 2
const { tCkNs } = DEVICES.get(DRAM.device)

export type Cost = (metrics: Metrics) => number

/** DRAM cycles and energy. The paper's performance and energy efficiency are their reciprocals. */
const cycles: Cost = ({ dramCycles }) => dramCycles!
export const energy: Cost = (metrics) => transferEnergyPj(metrics, tCkNs)
/** DRAM accesses in 16-bit words, which fit Table IV better than bursts do. */
export const words: Cost = ({ dramBytes }) => dramBytes! / WORD_BYTES

/** The rows of Table IV. */
export const INDICATORS = {
  rbhr: ({ rowHitRate }) => 100 * rowHitRate!,
  accesses: words,
  bir: ({ groupChangeRate }) => 100 * groupChangeRate!,
  dcda: ({ cyclesPerRequest }) => cyclesPerRequest!,
} satisfies Record<string, Cost>

/** How many times less a scheme costs than a baseline, in total. */
export function computeGain(each: Case, scheme: string, baseline: string, cost = cycles): number {
  return cost(each.under(baseline).metrics) / cost(each.under(scheme).metrics)
}

export function computeLayerGains(
  each: Case,
  scheme: string,
  baseline: string,
  cost = cycles,
): number[] {
  const { layers } = each.under(scheme)
  return each
    .under(baseline)
    .layers.map(({ metrics }, index) => cost(metrics) / cost(layers[index]!.metrics))
}

export function computeClaimValues(
  sparse: readonly Case[],
  dense: readonly Case[],
): Findings['values'] {
  const values: Record<string, number> = {}
  for (const each of sparse) {
    const { name } = each
    values[`abs.${name}.dasc.speedup_mean`] = mean(computeLayerGains(each, 'dasc', 'drmap'))
    values[`t1.${name}.tile.perf`] = mean(
      computeLayerGains(each, VARIANTS.tileBased, VARIANTS.mapBased),
    )
    for (const baseline of BASELINES) {
      for (const [measure, cost] of Object.entries({ speedup: cycles, energy_eff: energy })) {
        const gains = computeLayerGains(each, 'dasc', baseline, cost)
        values[`f5.${name}.vs_${baseline}.${measure}_min`] = Math.min(...gains)
        values[`f5.${name}.vs_${baseline}.${measure}_max`] = Math.max(...gains)
      }
    }
    for (const scheme of [...BASELINES, 'dasc']) {
      for (const [indicator, value] of Object.entries(INDICATORS)) {
        values[`t4.${name}.${scheme}.${indicator}`] = value(each.under(scheme).metrics)
      }
    }
  }
  for (const each of dense)
    values[`s5d.${each.name}.dense.speedup_max`] = Math.max(
      ...computeLayerGains(each, 'dasc', 'drmap'),
    )
  return values
}
