import { mean, sum } from '../../../base/math'
import { BASELINE } from '../planner/rules'
import { type Found, perImage } from '../planner/network'
import { cell, type Section } from '../../../study/study'
import { BYTES_PER_CYCLE, type Optimised, searchWith } from './setup'

const AT_EACH_BANDWIDTH = BYTES_PER_CYCLE.map((bytes) => `${bytes} B a cycle`)

function computeSpeedUp(slow: Found, fast: Found): number {
  return perImage(slow) / perImage(fast)
}

export function reportOptimisation(all: readonly Optimised[]): Section {
  const results = all.map(({ network, best }) => {
    const { batch } = best[0]!.machine.accelerator
    const baselines = BYTES_PER_CYCLE.map((bytesPerCycle) =>
      searchWith(network, { rules: BASELINE, batch: 1, bytesPerCycle }),
    )
    return {
      name: network.name,
      batch,
      cycles: [baselines[0]!.cycles, perImage(best[0]!)],
      searched: best.map((found, index) => computeSpeedUp(baselines[index]!, found)),
      atOne: computeSpeedUp(baselines[0]!, searchWith(network, { batch: 1 })),
      atBest: computeSpeedUp(searchWith(network, { rules: BASELINE, batch }), best[0]!),
    }
  })
  const searched = results.map((result) => result.searched[0]!)
  const series = [
    { name: 'Batch searched, against a batch of 1', values: searched },
    { name: 'Both at a batch of 1', values: results.map(({ atOne }) => atOne) },
    { name: 'Both at the searched batch', values: results.map(({ atBest }) => atBest) },
  ]
  const title = 'The speed-up of the automated optimisation over its baseline, for each image'
  const categories = results.map(({ name }) => name)
  return {
    values: {
      'optimisation.min-speedup': Math.min(...searched),
      'optimisation.max-speedup': Math.max(...searched),
    },
    tables: [
      {
        name: 'speed-up',
        title,
        header: [
          'Network',
          'Baseline cycles',
          'Best cycles',
          'Best batch',
          ...series.map(({ name }) => name),
        ],
        rows: results.map(({ name, cycles, batch }, index) => [
          name,
          ...[...cycles, batch].map((count) => cell(count, 0)),
          ...series.map(({ values }) => cell(values[index]!, 2)),
        ]),
      },
      {
        name: 'bandwidth',
        title: 'The speed-up with the batch searched, by the bandwidth',
        header: ['Network', ...AT_EACH_BANDWIDTH],
        rows: results.map((result) => [
          result.name,
          ...result.searched.map((value) => cell(value, 2)),
        ]),
      },
    ],
    figures: [
      { name: 'speed-up', title, valueLabel: 'Speed-up', unit: 'ratio', categories, series },
    ],
  }
}

export function reportDiagonalWrite(all: readonly Optimised[]): Section {
  const gains = all.map(({ network, best }) =>
    BYTES_PER_CYCLE.map((bytesPerCycle, index) =>
      computeSpeedUp(
        searchWith(network, { rules: { diagonalWrite: false }, bytesPerCycle }),
        best[index]!,
      ),
    ),
  )
  const means = BYTES_PER_CYCLE.map((_, index) => mean(gains.map((each) => each[index]!)))
  const title = 'The speed-up that the diagonal write gives'
  const categories = all.map(({ network }) => network.name)
  const rows = [
    ...gains.map((each, index) => [categories[index]!, ...each.map((gain) => cell(gain, 2))]),
    [
      'mean',
      ...means.map((gain, index) =>
        cell(gain, 2, index === 0 ? 'diagonal.mean-speedup' : undefined),
      ),
    ],
  ]
  const series = AT_EACH_BANDWIDTH.map((name, index) => ({
    name,
    values: gains.map((each) => each[index]!),
  }))
  return {
    values: { 'diagonal.mean-speedup': means[0]! },
    tables: [{ name: 'diagonal', title, header: ['Network', ...AT_EACH_BANDWIDTH], rows }],
    figures: [
      { name: 'diagonal', title, valueLabel: 'Speed-up', unit: 'ratio', categories, series },
    ],
  }
}

/** The cycles per image that the first search spends in the layers that the second fuses with an addition. */
function sumResidualCycles(found: Found, { fusions, flow }: Found): number {
  const layers = new Set([...fusions].filter(([host]) => flow.nests[host]!.fused === 'add').flat())
  const costs = found.chain
    .filter(({ situation }) => layers.has(situation.index))
    .map(({ option }) => option.cost)
  return sum(costs) / found.machine.accelerator.batch
}

const READINGS = ['whole network', 'CONVRES layers alone', 'whole network, RES may stay on chip']

export function reportFusion(all: readonly Optimised[]): Section {
  const values: Record<string, number> = {}
  const residual = all.filter(({ network }) => network.layers.some(({ kind }) => kind === 'add'))
  const rows = residual.flatMap(({ network, best }) => {
    const gains = best.map((fused, index) => {
      const searchUnfused = (additionsOnChip: boolean): Found =>
        searchWith(network, {
          rules: { fuses: ['pool'], additionsOnChip },
          bytesPerCycle: BYTES_PER_CYCLE[index],
        })
      const outside = searchUnfused(false)
      return [
        computeSpeedUp(outside, fused),
        sumResidualCycles(outside, fused) / sumResidualCycles(fused, fused),
        computeSpeedUp(searchUnfused(true), fused),
      ]
    })
    const claim = `${network.name}.fusion-speedup`
    values[claim] = gains[0]![0]!
    return READINGS.map((reading, at) => [
      `${network.name}, ${reading}`,
      ...gains.map((each, index) => cell(each[at]!, 2, at + index === 0 ? claim : undefined)),
    ])
  })
  const title = 'The speed-up of CONVRES over a CONV and a RES through external memory'
  return {
    values,
    tables: [
      { name: 'fusion', title, header: ['Network and reading', ...AT_EACH_BANDWIDTH], rows },
    ],
  }
}
