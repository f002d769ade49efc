import { sum } from '../../../base/math'
import { buildDesignHardware } from '../hardware-search/grid'
import { type LayerCosts, costLayers, scoreNetwork, listShapes } from '../hardware-search/layers'
import { type Objective, OBJECTIVES, scoreCost } from '../model/cost'
import { FC_ENERGIES, type FcEnergy } from '../model/layer'
import { type Order, ORDERS } from '../model/schedules'
import { prunesZo, pruning } from '../model/tree'
import { cell, type Section, type StudyBars, type StudyTable } from '../../../study/study'
import {
  FIGURE_7_LAYERS,
  loadStudyNetwork,
  NETWORKS,
  type Point,
  POINTS,
  buildSearchSettings,
} from './setup'

/** A penalty under this counts as small. */
const SMALL = 0.01

function computeLayerCosts(
  network: string,
  { design, bits }: Point,
  fcEnergy: FcEnergy = 'published',
): LayerCosts[] {
  const settings = buildSearchSettings(fcEnergy, bits)
  return costLayers(listShapes(loadStudyNetwork(network), settings), design, settings)
}

/** The extra cost of one order for all layers, as a share of the cost with the best order for each. */
function computePenalty(layers: readonly LayerCosts[], order: Order, objective: Objective): number {
  const fixed = layers.map(({ costs }) => scoreCost(costs[ORDERS.indexOf(order)]!, objective))
  return sum(fixed) / scoreNetwork(layers, objective) - 1
}

export function reportFixedOrders(): Section {
  const values: Record<string, number> = {}
  const tables = FC_ENERGIES.toReversed().map((fcEnergy): StudyTable => {
    const layers = computeLayerCosts('googlenet', POINTS.table3, fcEnergy)
    const printed = fcEnergy === 'published'
    const buildCell = (order: Order, objective: Objective): StudyTable['rows'][number][number] => {
      const percent = 100 * computePenalty(layers, order, objective)
      const claim = `t3.googlenet.${order}.${objective}`
      // For this order the paper prints only that the delay is large.
      const flag = order === 'zixyzo' && objective !== 'energy'
      if (printed) values[claim] = flag ? Number(percent === Infinity) : percent
      return percent === Infinity
        ? 'infinite'
        : cell(percent, 1, printed && !flag ? claim : undefined)
    }
    return {
      name: `table-3-${fcEnergy}`,
      title: `Table 3 with the FC energy ${printed ? 'as published' : 'corrected'}: the penalty of one order for all of GoogleNet (%)`,
      header: ['Order', ...OBJECTIVES],
      rows: ORDERS.map((order) => [
        order,
        ...OBJECTIVES.map((objective) => buildCell(order, objective)),
      ]),
    }
  })
  const googlenet = computeLayerCosts('googlenet', POINTS.table3)
  const finite = ORDERS.map((order) => computePenalty(googlenet, order, 'ed')).filter(
    Number.isFinite,
  )
  values['s4_1.googlenet.max_ed_penalty'] = 100 * Math.max(...finite)
  values['f9b.squeezenet11.xziyzo.ed_small'] = Number(
    computePenalty(computeLayerCosts('squeezenet11', POINTS.figure9b), 'xziyzo', 'ed') < SMALL,
  )

  const figures = Object.entries({ a: POINTS.table3, b: POINTS.figure9b }).map(
    ([part, point]): StudyBars => {
      const networks = NETWORKS.map((name) => computeLayerCosts(name, point))
      const { rows, columns } = point.design
      return {
        name: `figure-9${part}`,
        title: `The penalty of one order for all layers, on an array of ${rows} x ${columns} (Fig. 9${part})`,
        valueLabel: 'Penalty in energy times delay',
        categories: NETWORKS,
        series: ORDERS.filter((order) => order !== 'zixyzo').map((name) => ({
          name,
          values: networks
            .map((layers) => computePenalty(layers, name, 'ed'))
            .map((share) => (share < Infinity ? share : null)),
        })),
      }
    },
  )
  return { values, tables, figures }
}

export function reportLayerWinners(): Section {
  const figures = (['h1', 'h2'] as const).map((point): StudyBars => {
    const layers = computeLayerCosts('googlenet', POINTS[point])
    const energies = Object.values(FIGURE_7_LAYERS).map((wanted) =>
      layers.find(({ name }) => name === wanted)!.costs.map(({ memoryJoules }) => memoryJoules),
    )
    return {
      name: `figure-7-${point}`,
      title: `Memory energy of six layers of GoogleNet on ${point.toUpperCase()} (Fig. 7)`,
      valueLabel: 'Energy over the best order',
      unit: 'ratio',
      categories: Object.keys(FIGURE_7_LAYERS),
      series: ORDERS.map((name, order) => ({
        name,
        values: energies.map((joules) => joules[order]! / Math.min(...joules)),
      })),
    }
  })
  const [h1, h2] = figures.map(({ categories, series }) =>
    categories.map((_, layer) => series.find(({ values }) => values[layer] === 1)!.name),
  ) as [string[], string[]]
  const table = {
    name: 'winners',
    title: 'The order of the least memory energy (Fig. 7)',
    header: ['Hardware', ...Object.keys(FIGURE_7_LAYERS)],
    rows: [
      ['H1', ...h1],
      ['H2', ...h2],
    ],
  }
  const varies = new Set(h1).size > 1 && h1.join() !== h2.join()
  return { values: { 'f7.distinct_winners': Number(varies) }, tables: [table], figures }
}

export function reportPruning(): Section {
  const stages = pruning()
  const settings = buildSearchSettings('published')
  const hardware = buildDesignHardware(POINTS.table3.design, settings)
  const rule = NETWORKS.map((name) => {
    const convolutions = listShapes(loadStudyNetwork(name), settings).filter(
      ({ shape }) => !shape.fullyConnected,
    )
    return [
      name,
      cell(convolutions.length, 0),
      cell(convolutions.filter(({ shape }) => prunesZo(shape, hardware)).length, 0),
    ]
  })
  return {
    tables: [
      {
        name: 'pruning',
        title: `From 24 loop orders to the five: ${stages.at(-1)!.left.join(', ')}`,
        header: ['Rule', 'Pruned, innermost loop first', 'Left'],
        rows: stages.map(({ reason, pruned, left }) => [
          reason,
          pruned.join(' '),
          cell(left.length, 0),
        ]),
      },
      {
        name: 'pruning-check',
        title: 'The layers for which the first rule holds (Eq. 2 to 8), on the hardware of Table 3',
        header: ['Network', 'Convolutions', 'Zo innermost loses'],
        rows: rule,
      },
    ],
  }
}
