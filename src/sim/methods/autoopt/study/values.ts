import { sum } from '../../../base/math'
import { resolveAccelerator } from '../../../chip/accelerator'
import { computeDirectly, countDifferences, seededValues } from '../../../chip/direct'
import { nameOperation } from '../hardware/compiler'
import { findAddend, findTargetMap } from '../../../plan/operations'
import { planNetwork } from '../../../plan/planning/plan-network'
import { autoopt } from '../planner'
import { Executor } from '../execute'
import { compileNetwork } from '../programs'
import { inlineNetwork } from '../../../workload/inline'
import { doesMacs, countElements, kernelElements, type Layer } from '../../../workload/network'
import type { View } from '../../../workload/view'
import { cell, type Section } from '../../../study/study'

const PADDED_CONV = { kind: 'conv', filters: 10, kernel: 3, padding: 1 }
const LAYERS = [
  { ...PADDED_CONV, name: 'first', input: { height: 20, width: 18, channels: 3 } },
  { name: 'pool', kind: 'pool', kernel: 3, stride: 2, padding: 1 },
  { ...PADDED_CONV, name: 'second' },
  { ...PADDED_CONV, name: 'third' },
  { kind: 'add', input: ['third', 'pool'] },
]

function generateWeights(layer: Layer): Float64Array {
  return seededValues(kernelElements(layer), 3, layer.target)
}

/** Runs a small residual network through the functional array, on a link so slow that its maps stay on chip. */
export function checkRealValues(): Section {
  const network = inlineNetwork('small', LAYERS)
  const accelerator = resolveAccelerator({ preset: 'default', array: { rows: 8, columns: 8 } })
  const first = network.layers[0]!
  const maps = new Map<View, Float64Array>([
    [first.sources[0]!, seededValues(countElements(first.input), 4, 0)],
  ])
  for (const layer of network.layers) {
    const [input, other] = layer.sources.map((view) => maps.get(view)!) as [
      Float64Array,
      Float64Array?,
    ]
    const weights = generateWeights(layer)
    const taps = layer.vertical.kernel * layer.horizontal.kernel
    const weightAt = (filter: number, channel: number, tap: number): number =>
      weights[(filter * layer.input.channels + channel) * taps + tap]!
    maps.set(
      layer.target,
      other
        ? input.map((value, at) => value + other[at]!)
        : computeDirectly(layer, input, doesMacs(layer) ? weightAt : undefined),
    )
  }
  const planned = planNetwork(network, accelerator, autoopt.create({}), 'single', {
    link: { bitsPerCycle: 1, blockBits: 8 },
  })
  const executor = new Executor(accelerator)
  const readCounters = (): number[] => [
    executor.array.cycle,
    sum(executor.buffers.map(({ diagonalReads }) => diagonalReads)),
    sum(executor.buffers.map(({ diagonalWrites }) => diagonalWrites)),
  ]
  const rows = compileNetwork(planned, accelerator).map((layer) => {
    const { bound, homes } = layer
    const before = readCounters()
    const outputs = executor.run(layer, {
      input: homes.input ? undefined : maps.get(bound.layer.sources[0]!),
      addend: homes.addend ? undefined : maps.get(findAddend(bound) ?? -1),
      weights: generateWeights(bound.layer),
    })
    const figures = [
      ...readCounters().map((count, at) => count - before[at]!),
      outputs.length,
      countDifferences(outputs, maps.get(findTargetMap(bound))!),
    ]
    return [
      `${bound.layer.name}, ${nameOperation([...layer.steps()][0]!.job)}`,
      ...figures.map((count) => cell(count, 0)),
    ]
  })
  const header = [
    'Layer',
    'Cycles',
    'Diagonal reads',
    'Diagonal writes',
    'Outputs',
    'Wrong outputs',
  ]
  const title =
    'Real values through the address generators and a small array, against a direct computation'
  return { tables: [{ name: 'values', title, header, rows }] }
}
