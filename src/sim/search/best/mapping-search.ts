import { mean } from '../../base/math'
import { type DramSystem, fieldWidths } from '../../dram/system'
import { findMapping } from '../../methods'
import { climb, withRowsOnBanks } from '../../mapping/climb'
import type { BitMatrix } from '../../mapping/matrix'
import type { Objective } from '../../methods/best/goal'
import type { PartSettings } from '../../experiment/schemes'
import { FIXED_MAPPINGS, PROFILED_MAPPING } from './rivals'
import type { Sample } from './sample'

/** Further starts. The bundled mappings all leave the ranks on top, and change the channel with every burst. */
const SPREAD_ORDERS = [
  'row:bank:column:bankgroup:channel',
  'row:rank:bank:column:bankgroup:channel',
  'row:rank:bank:bankgroup:channel:column',
  'row:column:rank:bank:bankgroup:channel',
]

export function matrixPart(matrix: BitMatrix): PartSettings {
  return { name: 'matrix', ...matrix }
}

/**
 * Searches one XOR mapping for all the samples, of which each counts alike. The search starts from
 * the fixed mappings, and from one that is learned from each sample's profile.
 */
export function searchMatrix(
  samples: readonly Sample[],
  system: DramSystem,
  objective: Objective,
  trials: number,
): BitMatrix {
  const widths = fieldWidths(system)
  const matrixOf = (name: string): BitMatrix => findMapping(name).create({}).matrix(widths)
  const fixed = FIXED_MAPPINGS.map(matrixOf)
  const spread = SPREAD_ORDERS.map(matrixOf)
  const toggles = samples.map((sample) => sample.toggles(fixed[0]!))
  const { profile } = findMapping(PROFILED_MAPPING).create({})
  const learned = toggles.map((counts) => profile!.learn(widths, counts).matrix(widths))
  const scales = samples.map((sample) => sample.measureCost(system, fixed[0]!, objective))
  return climb([...fixed, ...spread, ...spread.map(withRowsOnBanks), ...learned], {
    costOf: (matrix) =>
      mean(
        samples.map((sample, at) => sample.measureCost(system, matrix, objective) / scales[at]!),
      ),
    isLive: (bit) => toggles.some((counts) => counts[bit]! > 0),
    trials,
  })
}
