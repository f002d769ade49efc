import { InputError } from '../../../base/errors'
import { areaMm2, type Design, Grid, roundUpSide } from './grid'
import { listDistinctShapes, costLayers, type NamedShape, scoreNetwork } from './layers'
import type { SearchSettings } from './settings'

/**
 * Throws an error that says why no design within the budget runs these layers, and what area would
 * be enough.
 */
export function refuseBudget(all: readonly NamedShape[], settings: SearchSettings): never {
  const layers = listDistinctShapes(all)
  // A layer with a finite delay has a finite energy too.
  const findInfeasibleLayer = (design: Design): NamedShape | undefined =>
    layers.find(
      (layer) => scoreNetwork(costLayers([layer], design, settings), 'delay') === Infinity,
    )
  const area = (design: Design): number => areaMm2(design, settings)
  const findSmallestFeasible = (designs: readonly Design[]): Design | undefined =>
    designs.toSorted((a, b) => area(a) - area(b)).find((design) => !findInfeasibleLayer(design))

  // The smallest array that fits one row of every kernel needs the least SRAM.
  const rows = roundUpSide(Math.max(...layers.map(({ shape }) => shape.kernelColumns)), settings)
  const columns = roundUpSide(rows / settings.array.aspect, settings)
  const candidates = new Grid({ ...settings, budgetMm2: 0 }).srams
    .map((srams) => ({ rows, columns, ...srams }))
    .filter(({ weightKiB }) => rows * columns * settings.bits.weight <= 8192 * weightKiB)
  const enough = findSmallestFeasible(candidates)
  if (!enough) {
    const stuck = candidates.length > 0 ? findInfeasibleLayer(candidates.at(-1)!) : undefined
    throw new InputError(
      `No budget is enough: even an array of ${rows} x ${columns} needs larger SRAMs${stuck ? ` for layer "${stuck.name}"` : ''}. Add sizes to sramKiB.`,
    )
  }
  const design =
    findSmallestFeasible(new Grid({ ...settings, budgetMm2: area(enough) }).designs) ?? enough
  const needed = Math.ceil(1000 * area(design)) / 1000
  throw new InputError(
    `No design within ${settings.budgetMm2} mm² runs every layer. The smallest that does takes ${needed} mm²: an array of ${design.rows} x ${design.columns}, with ${design.weightKiB}, ${design.inputKiB} and ${design.outputKiB} KiB for weights, inputs and sums.`,
  )
}
