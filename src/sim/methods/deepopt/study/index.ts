import { CITATIONS } from '../../citations'
import { ORDERS } from '../model/schedules'
import { cell, mergeFindings, type Section, type Study, type StudyRun } from '../../../study/study'
import { reportLayerWinners, reportFixedOrders, reportPruning } from './orders'
import { reportSearches } from './searches'

const FIXED = ORDERS.filter((order) => order !== 'zixyzo')

function reportCommonModel(runs: readonly StudyRun[] = []): Section {
  const listMeasures = ({ metrics }: StudyRun): number[] => {
    const energy = metrics.energyPj!
    const latency = metrics.latencyUs!
    return [metrics.dramBytes!, energy, latency, energy * latency]
  }
  const [chosen, ...fixed] = runs
  const table = {
    name: 'engine',
    title:
      'The penalty of one order for all of GoogleNet, on the common model and DDR4 at batch 1 (%)',
    header: ['Order', 'DRAM traffic', 'Energy', 'Latency', 'Their totals multiplied'],
    rows: fixed.map((run) => [
      run.scheme,
      ...listMeasures(run).map((value, index) =>
        cell(100 * (value / listMeasures(chosen!)[index]! - 1), 1),
      ),
    ]),
  }
  return { tables: [table] }
}

export const deepopt: Study = {
  name: 'deepopt',
  description:
    'A loop order for each layer, and the best hardware within 16 mm² for five networks.',
  citation: CITATIONS.deepopt,
  takesTraces: false,
  experiments: () => [
    {
      name: 'orders',
      spec: {
        workloads: ['googlenet'],
        accelerator: 'deepopt',
        schemes: [
          'deepopt',
          ...FIXED.map((order) => ({ name: order, preset: 'deepopt', planner: { order } })),
        ],
      },
    },
  ],
  conclude(runs) {
    const sections = [
      reportPruning(),
      reportLayerWinners(),
      reportFixedOrders(),
      reportCommonModel(runs.orders),
      reportSearches('published'),
      reportSearches('corrected'),
    ]
    return mergeFindings(sections, [
      "All but one table are DeepOpt's own model, which follows the authors' program where that differs from the paper.",
      "A network's metric is the sum of its layers': its ed is the sum of each layer's energy times delay, and not the product of the totals.",
      "FC layers run in batches of 16. The authors charge each image with the whole batch's MACs. The claims and figures keep that; the corrected tables do not.",
      'The worst hardware is sought among the designs of 14.4 to 16 mm². The paper gives no rule.',
      'Fig. 9 leaves out zixyzo, whose delay is infinite wherever a group of filters does not fit its SRAM.',
    ])
  },
}
