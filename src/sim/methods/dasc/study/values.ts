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

/** The paper's DRAM performance and energy efficiency are the reciprocals of these. */
const cycles: Cost = ({ dramCycles }) => dramCycles!
export const energy: Cost = (metrics) => transferEnergyPj(metrics, tCkNs)
/** Table IV fits a count of words better than one of bursts. */
export const words: Cost = ({ dramBytes }) => dramBytes! / WORD_BYTES

/** The rows of Table IV. */
export const INDICATORS = {
  rbhr: ({ rowHitRate }) => 100 * rowHitRate!,
  accesses: words,
  bir: ({ groupChangeRate }) => 100 * groupChangeRate!,
  dcda: ({ cyclesPerRequest }) => cyclesPerRequest!,
} satisfies Record<string, Cost>

/** How many times less a scheme costs than a baseline, in total. */
export function gain(of: Case, scheme: string, baseline: string, cost = cycles): number {
  return cost(of.under(baseline).metrics) / cost(of.under(scheme).metrics)
}

export function layerGains(of: Case, scheme: string, baseline: string, cost = cycles): number[] {
  const { layers } = of.under(scheme)
  return of
    .under(baseline)
    .layers.map(({ metrics }, index) => cost(metrics) / cost(layers[index]!.metrics))
}

export function computeClaimValues(
  sparse: readonly Case[],
  dense: readonly Case[],
): Findings['values'] {
  const values: Record<string, number> = {}
  for (const of of sparse) {
    const { name } = of
    values[`abs.${name}.dasc.speedup_mean`] = mean(layerGains(of, 'dasc', 'drmap'))
    values[`t1.${name}.tile.perf`] = mean(layerGains(of, VARIANTS.tileBased, VARIANTS.mapBased))
    for (const baseline of BASELINES) {
      for (const [measure, cost] of Object.entries({ speedup: cycles, energy_eff: energy })) {
        const gains = layerGains(of, 'dasc', baseline, cost)
        values[`f5.${name}.vs_${baseline}.${measure}_min`] = Math.min(...gains)
        values[`f5.${name}.vs_${baseline}.${measure}_max`] = Math.max(...gains)
      }
    }
    for (const scheme of [...BASELINES, 'dasc']) {
      for (const [indicator, value] of Object.entries(INDICATORS)) {
        values[`t4.${name}.${scheme}.${indicator}`] = value(of.under(scheme).metrics)
      }
    }
  }
  for (const of of dense)
    values[`s5d.${of.name}.dense.speedup_max`] = Math.max(...layerGains(of, 'dasc', 'drmap'))
  return values
}
