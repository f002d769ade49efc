import { sum } from '../base/math'
import { type Accelerator, sramBytes } from '../chip/accelerator'
import { type Network, listViews, countWeights } from '../workload/network'
import type { Tensor } from '../workload/tensor'
import { batched, type View } from '../workload/view'
import { fusedNest, type Nest, countBlockOutputs, overOperands, countBlockWeights } from './nest'
import { possibleFusions } from './operations'

/** The elements of its sources that the layer reads. */
function neededInputs(nest: Nest): number {
  const { images, groups, channels } = nest.extents
  const plane = { groups, rows: nest.rows.neededInputs(), columns: nest.columns.neededInputs() }
  return images * channels * overOperands(nest, plane, () => 1)
}

/** The layer's needed inputs, weights and outputs, once each. */
export function compulsoryTraffic(nest: Nest): Record<Tensor, number> {
  const { extents } = nest
  return {
    input: neededInputs(nest),
    weight: countBlockWeights(nest, extents),
    output: countBlockOutputs(extents),
  }
}

export function compulsoryElements(nest: Nest): number {
  return sum(Object.values(compulsoryTraffic(nest)))
}

/** For each feature map of a view, how many of its elements must be among `needed` of the view's. */
function certainlyRead(view: View, needed: number): [map: number, elements: number][] {
  if (typeof view === 'number') return [[view, needed]]
  if (view.kind !== 'concat') return certainlyRead(view.of, needed)
  const total = sum(view.parts.map(({ size }) => size))
  return view.parts.flatMap(({ of, size }) =>
    certainlyRead(of, Math.max(0, needed - view.outer * (total - size) * view.inner)),
  )
}

/**
 * Each layer's share of a bound on the traffic of any dense plan, even one that keeps tensors on
 * chip and fuses the layers without MACs: all weights, the network's inputs and outputs, and twice
 * the part of a convolution's or product's input that exceeds all the SRAM together. That input is
 * complete before its reader starts, so the excess is written and read.
 */
export function lowerBoundElements(
  network: Network,
  nests: readonly Nest[],
  accelerator: Accelerator,
): number[] {
  const { layers } = network
  const shares = layers.map(countWeights)
  const fusions = possibleFusions(network)
  const narrowest = nests.reduce(
    (least, { bits }) => Math.min(least, bits.input, bits.output, bits.partialSum),
    Infinity,
  )
  const sramBits = 8 * sramBytes(accelerator)
  const capacity = Math.floor(sramBits / narrowest)
  const writers = new Map(layers.map((layer, index) => [layer.target, index]))

  // Readers may share what they fetch, so a feature map counts once, for its neediest reader.
  const neediest = new Map<number, { reader: number; elements: number }>()
  layers.forEach((layer, reader) => {
    const nest = nests[reader]!
    // A pooling that skips outputs spares the layer that fuses it their inputs.
    const follower = layers[fusions.get(reader) ?? -1]
    const ways = follower ? [nest, fusedNest(nest, follower)] : [nest]
    listViews(layer).forEach((view, source) => {
      const loops = nest.operands[source]
      const all = loops
        ? Math.min(...ways.map((way) => neededInputs({ ...way, operands: [loops] })))
        : countBlockWeights(nest, nest.extents)
      for (const [map, needed] of certainlyRead(batched(view, accelerator.batch), all)) {
        const excess = nest.weighted ? Math.max(0, needed - capacity) : 0
        const elements = writers.has(map) ? excess : needed
        if (elements > (neediest.get(map)?.elements ?? -1)) neediest.set(map, { reader, elements })
      }
    })
  })
  for (const { reader, elements } of neediest.values()) shares[reader]! += elements
  for (const [map, writer] of writers) {
    shares[writer]! += neediest.get(map)?.elements ?? countBlockOutputs(nests[writer]!.extents)
  }
  return shares
}
