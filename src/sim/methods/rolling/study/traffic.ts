import { sum } from '../../../base/math'
import { allocate, leastBanks, type Rules } from '../planner/allocation'
import { cell, type Section } from '../../../study/study'
import { CHIP, type Workload } from './setup'

const BASELINES = [
  { name: 'fixed split, weight reuse', fixed: true, reuse: 'weight' },
  { name: 'fixed split, activation reuse', fixed: true, reuse: 'activation' },
  { name: 'fixed split, better reuse', fixed: true, reuse: undefined },
  { name: 'searched split, weight reuse', fixed: false, reuse: 'weight' },
  { name: 'searched split, activation reuse', fixed: false, reuse: 'activation' },
] as const
type Baseline = (typeof BASELINES)[number]

/** The baselines against which the ends of the paper's two ranges come out nearest. */
const CLAIMS: Readonly<Record<string, string>> = {
  'vgg16, fixed split, weight reuse': 'vgg16.max-reduction',
  'vgg16, searched split, activation reuse': 'vgg16.min-reduction',
  'vit-small, fixed split, weight reuse': 'vit-small.max-reduction',
  'vit-small, fixed split, activation reuse': 'vit-small.min-reduction',
}

function buildRules({ activationBanks }: Workload, { fixed, reuse }: Baseline): Rules {
  return { reuse, activationBanks: fixed ? activationBanks : undefined }
}

function countWords({ layers }: Workload, rules: Rules): number {
  return sum(layers.map(({ layer, times }) => times * allocate(layer, CHIP, rules)!.words))
}

function computeSaving(workload: Workload, baseline: Baseline, reloads: boolean): number {
  return (
    1 -
    countWords(workload, { reloads }) /
      countWords(workload, { ...buildRules(workload, baseline), reloads })
  )
}

export function reportTotals(all: readonly Workload[]): Section {
  const values: Record<string, number> = {}
  const rows = all.flatMap((workload) => [
    [`${workload.name}, Algorithm 1`, cell(countWords(workload, {}), 0), '', ''],
    ...BASELINES.map((baseline) => {
      const label = `${workload.name}, ${baseline.name}`
      const claim = CLAIMS[label]
      const saved = 100 * computeSaving(workload, baseline, true)
      if (claim) values[claim] = saved
      return [
        label,
        cell(countWords(workload, buildRules(workload, baseline)), 0),
        cell(saved, 2, claim),
        cell(100 * computeSaving(workload, baseline, false), 2),
      ]
    }),
  ])
  for (const { name, layers } of all)
    values[`${name}.activation-banks`] = Math.max(
      ...layers.map(({ layer }) => leastBanks(layer, CHIP).activation),
    )
  const header = [
    'Network and allocation',
    'Words read',
    'Saved (%)',
    'Saved, if nothing on chip is loaded again (%)',
  ]
  const figure = {
    name: 'savings',
    title: 'The reads that Algorithm 1 saves over each baseline',
    valueLabel: 'Reads saved',
    categories: all.map(({ name }) => name),
    series: BASELINES.map((baseline) => ({
      name: baseline.name,
      values: all.map((workload) => computeSaving(workload, baseline, true)),
    })),
  }
  return {
    values,
    tables: [
      { name: 'totals', title: 'Reads from external memory, in words of 16 bytes', header, rows },
    ],
    figures: [figure],
  }
}

export function reportLayers(workload: Workload): Section {
  const { name, layers } = workload
  const best = layers.map(({ layer }) => allocate(layer, CHIP)!)
  const table = {
    name: `layers-${name}`,
    title: `The words that each layer of ${name} reads`,
    header: [
      'Layer',
      'Times',
      'Activation banks',
      'Reuse',
      'Algorithm 1',
      ...BASELINES.map((baseline) => baseline.name),
    ],
    rows: layers.map((each, index) => [
      each.name,
      cell(each.times, 0),
      cell(best[index]!.activationBanks, 0),
      best[index]!.reuse,
      cell(best[index]!.words, 0),
      ...BASELINES.map((baseline) =>
        cell(allocate(each.layer, CHIP, buildRules(workload, baseline))!.words, 0),
      ),
    ]),
  }
  const figure = {
    name: `split-${name}`,
    title: `The split of the banks for each layer of ${name}`,
    valueLabel: 'Banks',
    unit: 'count' as const,
    categories: layers.map((each) => each.name),
    stacked: true,
    series: [
      { name: 'Activations', values: best.map(({ activationBanks }) => activationBanks) },
      { name: 'Weights', values: best.map(({ weightBanks }) => weightBanks) },
    ],
  }
  return { tables: [table], figures: [figure] }
}
