import { InputError } from '../../../base/errors'
import { grouped, sum } from '../../../base/math'
import { buildNest, ONE_IMAGE } from '../../../plan/nest'
import { OBJECTIVES } from '../model/cost'
import { isApproximated } from '../model/shape'
import { doesMacs, type Network } from '../../../workload/network'
import { evaluate, type PerObjective, perObjective } from './evaluate'
import { areaMm2, type Design, Grid } from './grid'
import { listDistinctShapes, costLayers, type NamedShape, scoreNetwork, listShapes } from './layers'
import type { SearchSettings } from './settings'
import { refuseBudget } from './smallest'

/** The limit on the number of designs times the number of distinct layers. */
const MAX_WORK = 2e9
/** The scatter plot is thinned to one design per cell, with this many cells along each axis. */
const PLOT_CELLS = 40

export interface WeightedNetwork {
  readonly network: Network
  readonly weight: number
}

export interface RatedDesign extends Design {
  readonly areaMm2: number
  readonly value: number
}

/** What the search found under one metric. */
export interface Optima {
  /** Ties go to the smaller area. */
  readonly best: RatedDesign
  /** The worst of the designs that nearly fill the budget, or `null` if there are none. */
  readonly worst: RatedDesign | null
  /** The Pareto front, by ascending area: each design is better than every smaller one. */
  readonly front: readonly RatedDesign[]
  /** The area and the value of a sample of designs, for a scatter plot of the whole space. */
  readonly sample: readonly (readonly [number, number])[]
  /** Each network's own best design. */
  readonly own: readonly RatedDesign[]
  /**
   * A row for each design of `own` and then for `best`, with a column for each network: its
   * relative extra cost on that design over its own best. `null` where it cannot run.
   */
  readonly penalties: readonly (readonly (number | null)[])[]
}

export interface SearchResult {
  readonly networks: readonly { readonly name: string; readonly weight: number }[]
  readonly settings: SearchSettings
  /** The number of designs in the grid. */
  readonly designs: number
  /** The number of designs that can run every network. */
  readonly feasible: number
  readonly metrics: PerObjective<Optima>
  readonly notes: readonly string[]
}

/** The designs of a grid in order of area. */
class DesignSpace {
  private readonly areas: Float64Array
  private readonly ascending: Int32Array

  constructor(
    private readonly designs: readonly Design[],
    private readonly settings: SearchSettings,
  ) {
    const areas = (this.areas = Float64Array.from(designs, (design) => areaMm2(design, settings)))
    this.ascending = Int32Array.from(designs.keys()).sort((a, b) => areas[a]! - areas[b]! || a - b)
  }

  findFront(values: Float64Array): RatedDesign[] {
    const front: RatedDesign[] = []
    let least = Infinity
    for (const index of this.ascending) {
      if (values[index]! >= least) continue
      least = values[index]!
      if (front.at(-1)?.areaMm2 === this.areas[index]) front.pop()
      front.push(this.rate(index, values))
    }
    return front
  }

  findWorst(values: Float64Array): RatedDesign | null {
    const floor = (1 - this.settings.worstWithin) * this.settings.budgetMm2
    let worst: number | undefined
    for (const index of this.ascending) {
      if (this.areas[index]! < floor || values[index] === Infinity) continue
      if (worst === undefined || values[index]! > values[worst]!) worst = index
    }
    return worst === undefined ? null : this.rate(worst, values)
  }

  /** Keeps one design in each cell of a plot of the value's logarithm against area. */
  sample(values: Float64Array, least: number): [number, number][] {
    const most = values.reduce(
      (largest, value) => (value < Infinity ? Math.max(largest, value) : largest),
      least,
    )
    const span = Math.log(most / least) || 1
    const cells = new Map<number, [number, number]>()
    values.forEach((value, index) => {
      if (value === Infinity) return
      const area = this.areas[index]!
      const column = Math.floor((PLOT_CELLS * area) / this.settings.budgetMm2)
      const cell =
        column * (PLOT_CELLS + 1) + Math.floor((PLOT_CELLS * Math.log(value / least)) / span)
      if (!cells.has(cell)) cells.set(cell, [area, value])
    })
    return [...cells.values()]
  }

  private rate(index: number, values: Float64Array): RatedDesign {
    return { ...this.designs[index]!, areaMm2: this.areas[index]!, value: values[index]! }
  }
}

function listNotes(networks: readonly Network[], { fcBatch, fcEnergy }: SearchSettings): string[] {
  const approximated = networks
    .flatMap(({ layers }) => layers)
    .filter((layer) => doesMacs(layer) && isApproximated(buildNest(layer, ONE_IMAGE))).length
  const batchNote =
    fcEnergy === 'published'
      ? ", and each image is charged the whole batch's MACs, as the authors do"
      : ''
  return [
    "These are the values of DeepOpt's own model, for the dense layers that do MACs. Save a design to run it on the DRAM engine.",
    "A network's metric is the sum of its layers': its ed is the sum of each layer's energy times delay.",
    `FC layers run in batches of ${fcBatch}${batchNote}.`,
    ...(approximated > 0
      ? [`${approximated} dilated or transposed layers are taken as plain ones of the same taps.`]
      : []),
  ]
}

/** Tries every design of the grid, under all five metrics. */
export function searchHardware(
  given: readonly WeightedNetwork[],
  settings: SearchSettings,
  onProgress?: (fraction: number) => void,
): SearchResult {
  const shapes = given.map(({ network }) => listShapes(network, settings))
  const grid = new Grid(settings)
  const layerCount = sum(shapes.map((layers) => listDistinctShapes(layers).length))
  if (layerCount * grid.designs.length > MAX_WORK) {
    throw new InputError(
      `${grouped(grid.designs.length)} designs for ${grouped(layerCount)} different layers are past the limit of ${grouped(MAX_WORK)} pairs. Raise array.step, or give fewer sizes in sramKiB.`,
    )
  }
  const space = new DesignSpace(grid.designs, settings)
  const findFrontOrRefuse = (values: Float64Array): RatedDesign[] => {
    const front = space.findFront(values)
    return front.length > 0 ? front : refuseBudget(shapes.flat(), settings)
  }

  let done = 0
  const combined = perObjective(() => new Float64Array(grid.designs.length))
  const own = given.map(({ weight }, index) => {
    const values = evaluate(shapes[index]!, grid, settings, () => onProgress?.(++done / layerCount))
    const optima = perObjective((metric) => findFrontOrRefuse(values[metric]).at(-1)!)
    for (const metric of OBJECTIVES) {
      const factor = settings.combine === 'relative' ? weight / optima[metric].value : weight
      values[metric].forEach((value, design) => (combined[metric][design]! += factor * value))
    }
    return optima
  })

  const metrics = perObjective((metric): Optima => {
    const front = findFrontOrRefuse(combined[metric])
    const best = front.at(-1)!
    const ownBest = own.map((optima) => optima[metric])
    const computePenalty = (
      design: Design,
      layers: readonly NamedShape[],
      network: number,
    ): number | null => {
      const value = (on: Design): number => scoreNetwork(costLayers(layers, on, settings), metric)
      const penalty = value(design) / value(ownBest[network]!) - 1
      return Number.isFinite(penalty) ? penalty : null
    }
    return {
      best,
      worst: space.findWorst(combined[metric]),
      front,
      sample: space.sample(combined[metric], best.value),
      own: ownBest,
      penalties: [...ownBest, best].map((design) =>
        shapes.map((layers, network) => computePenalty(design, layers, network)),
      ),
    }
  })
  return {
    networks: given.map(({ network, weight }) => ({ name: network.name, weight })),
    settings,
    designs: grid.designs.length,
    feasible: combined.delay.filter(Number.isFinite).length,
    metrics,
    notes: listNotes(
      given.map(({ network }) => network),
      settings,
    ),
  }
}
