import { costLayers, scoreNetwork, listShapes } from '../hardware-search/layers'
import type { Design } from '../hardware-search/grid'
import { type Optima, searchHardware } from '../hardware-search/search'
import { OBJECTIVES } from '../model/cost'
import type { FcEnergy } from '../model/layer'
import { cell, type Section, type NumberCell, type StudyTable } from '../../../study/study'
import { loadStudyNetwork, NETWORKS, buildSearchSettings } from './setup'

const FIELDS = {
  j: 'rows',
  k: 'columns',
  fsram: 'weightKiB',
  isram: 'inputKiB',
  psram: 'outputKiB',
} as const
const HEADER = ['J', 'K', 'Filters (kB)', 'Ifmap (kB)', 'Psums (kB)']

function computeGain({ best, worst }: Optima): number {
  return worst!.value / best.value
}

/** Tables 4 and 5. Only those with the authors' FC energy meet the paper's claims. */
export function reportSearches(fcEnergy: FcEnergy): Section {
  const settings = buildSearchSettings(fcEnergy)
  const printed = fcEnergy === 'published'
  const values: Record<string, number> = {}
  const recordClaim = (value: number, decimals: number, claim: string): NumberCell => {
    if (printed) values[claim] = value
    return cell(value, decimals, printed ? claim : undefined)
  }
  const buildDesignCells = (design: Design, prefix: string): NumberCell[] =>
    Object.entries(FIELDS).map(([key, field]) => recordClaim(design[field], 0, `${prefix}.${key}`))
  const cases = NETWORKS.map((name) => {
    const network = loadStudyNetwork(name)
    const { metrics } = searchHardware([{ network, weight: 1 }], settings)
    const layers = listShapes(network, settings)
    const edOn = (design: Design): number =>
      scoreNetwork(costLayers(layers, design, settings), 'ed')
    return { name, metrics, edOn }
  })
  const googlenet = cases.find(({ name }) => name === 'googlenet')!.metrics
  const form = `with the FC energy ${printed ? 'as published' : 'corrected'}`
  const tables: StudyTable[] = [
    {
      name: `table-4-${fcEnergy}`,
      title: `Table 4 ${form}: the best hardware for GoogleNet`,
      header: ['Metric', ...HEADER, 'Worst / best'],
      rows: OBJECTIVES.map((metric) => [
        metric,
        ...buildDesignCells(googlenet[metric].best, `t4.googlenet.${metric}`),
        recordClaim(computeGain(googlenet[metric]), 1, `t4.googlenet.${metric}.gain`),
      ]),
    },
    {
      name: `optima-${fcEnergy}`,
      title: `Table 5 ${form}: the hardware of the least energy times delay`,
      header: ['Network', ...HEADER, 'Worst / best'],
      rows: cases.map(({ name, metrics: { ed } }) => [
        name,
        ...buildDesignCells(ed.best, `t5.${name}`),
        recordClaim(computeGain(ed), 2, `s4_2.${name}.ed_gain`),
      ]),
    },
    {
      name: `table-5-${fcEnergy}`,
      title: `Table 5 ${form}: the penalty on another network's hardware (%)`,
      header: ['Hardware for', ...NETWORKS],
      rows: cases.map((owner) => [
        owner.name,
        ...cases.map(({ name, metrics, edOn }) =>
          recordClaim(
            100 * (edOn(owner.metrics.ed.best) / edOn(metrics.ed.best) - 1),
            2,
            `t5.${name}.on_${owner.name}_hw.ed`,
          ),
        ),
      ]),
    },
  ]
  if (!printed) return { tables }
  for (const name of ['vgg16', 'googlenet'])
    values[`abstract.${name}.ed_gain`] = values[`s4_2.${name}.ed_gain`]!
  const figure = {
    name: 'penalties',
    title: "The penalty on another network's hardware (Table 5)",
    valueLabel: 'Penalty in energy times delay',
    categories: NETWORKS,
    series: NETWORKS.map((owner) => ({
      name: `For ${owner}`,
      values: NETWORKS.map((name) => values[`t5.${name}.on_${owner}_hw.ed`]! / 100),
    })),
  }
  return { values, tables, figures: [figure] }
}
