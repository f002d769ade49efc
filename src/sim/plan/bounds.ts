import { sum } from '../base/math'
import { type Accelerator, bufferBytes, TENSORS } from '../chip/accelerator'
import { hasWeights, type Network } from '../workload/network'
import { type Nest, nestOf, outputsIn, weightsIn } from './nest'

/** The elements of one source that the layer reads. */
function neededInputs({ extents, rows, columns }: Nest): number {
  const planes = extents.images * extents.groups * extents.channels
  return planes * rows.neededInputs() * columns.neededInputs()
}

/** The layer's needed inputs, weights and outputs, once each. */
export function compulsoryElements(nest: Nest): number {
  return (
    nest.operands * neededInputs(nest) + weightsIn(nest, nest.extents) + outputsIn(nest.extents)
  )
}

/**
 * Each layer's share of a bound on the traffic of any dense plan, even one that keeps tensors on
 * chip and fuses pooling and additions: all weights, the network's inputs and outputs, and twice
 * the part of a convolution's or product's input that exceeds all the SRAM together. That input is
 * complete before its reader starts, so the excess is written and read.
 */
export function lowerBoundElements(network: Network, accelerator: Accelerator): number[] {
  const { layers } = network
  const nests = layers.map((layer) => nestOf(layer, accelerator.batch))
  const shares = nests.map((nest) => weightsIn(nest, nest.extents))
  const { input, output, partialSum } = accelerator.bits
  const sramBits = 8 * sum(TENSORS.map((tensor) => bufferBytes(accelerator, tensor)))
  const capacity = Math.floor(sramBits / Math.min(input, output, partialSum))
  const writers = new Map(layers.map((layer, index) => [layer.target, index]))

  // Readers may share what they fetch, so a feature map counts once, for its neediest reader.
  const neediest = new Map<number, { reader: number; elements: number }>()
  layers.forEach((layer, reader) => {
    const needed = neededInputs(nests[reader]!)
    const excess = hasWeights(layer) ? Math.max(0, needed - capacity) : 0
    for (const source of layer.sources) {
      const elements = writers.has(source) ? excess : needed
      if (elements > (neediest.get(source)?.elements ?? -1))
        neediest.set(source, { reader, elements })
    }
  })
  for (const { reader, elements } of neediest.values()) shares[reader]! += elements
  for (const [map, writer] of writers) {
    shares[writer]! += neediest.get(map)?.elements ?? outputsIn(nests[writer]!.extents)
  }
  return shares
}
