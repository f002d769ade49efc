import fc from 'fast-check'
import { expect, test } from 'vitest'
import { product } from '../../src/sim/base/math'
import { LAYOUTS } from '../../src/sim/methods'
import { RunCollector } from '../../src/sim/layout/requests'
import { tileGrid } from '../../src/sim/plan/boxes'
import { readNetwork } from '../../src/sim/workload/read-network'
import { writeYamlNetwork } from '../../src/sim/workload/yaml/write'
import { between, tilingFor } from '../support/arbitraries'
import { ALL_8_BITS, cellsOf, nestAt, nestOn } from '../support/model'
import { onnxModel } from '../support/onnx'
import { samples } from '../support/size'

// A plain model of tensors, in which each element is the name of where it was written.
const indicesOf = (dims) =>
  dims.reduce(
    (all, size) => all.flatMap((outer) => Array.from({ length: size }, (_, i) => [...outer, i])),
    [[]],
  )
const tensorOf = (dims, at) => ({ dims, cells: indicesOf(dims).map(at) })
const cellAt = ({ dims, cells }, index) =>
  cells[index.reduce((flat, i, axis) => flat * dims[axis] + i, 0)]
const permuted = (tensor, perm) =>
  tensorOf(
    perm.map((axis) => tensor.dims[axis]),
    (index) =>
      cellAt(
        tensor,
        perm.map((_, axis) => index[perm.indexOf(axis)]),
      ),
  )

/** A random ONNX operator on tensor `a`: its inputs, attributes, constants and plain result. */
function rearrangement([kind, x, y, z], a, others) {
  const { dims } = a
  const axis = x % dims.length
  if (kind === 0) {
    const perm = [...dims.keys()].toSpliced(axis, 1).toSpliced(y % dims.length, 0, axis)
    return ['Transpose', [], { perm }, permuted(a, perm)]
  }
  if (kind === 1) {
    let rest = product(dims)
    const shape = [x, y, z].map((pick) => {
      const divisors = indicesOf([rest])
        .map(([i]) => i + 1)
        .filter((d) => rest % d === 0)
      const size = divisors[pick % divisors.length]
      rest /= size
      return size
    })
    return ['Reshape', [[...shape, -1]], {}, { dims: [...shape, rest], cells: a.cells }]
  }
  if (kind === 2) {
    const start = y % dims[axis]
    const step = [1, 1, 2, -1][z % 4]
    const count = Math.ceil((step > 0 ? dims[axis] - start : start + 1) / Math.abs(step))
    const result = tensorOf(dims.with(axis, count), (index) =>
      cellAt(a, index.with(axis, start + step * index[axis])),
    )
    return ['Slice', [[start], [999 * step], [axis], [step]], {}, result]
  }
  const fitting = others.filter(
    (b) => b.dims.with(axis % b.dims.length, 0).join() === dims.with(axis, 0).join(),
  )
  const b = fitting[y % fitting.length]
  const result = tensorOf(dims.with(axis, dims[axis] + b.dims[axis]), (index) =>
    index[axis] < dims[axis]
      ? cellAt(a, index)
      : cellAt(b, index.with(axis, index[axis] - dims[axis])),
  )
  return ['Concat', [b.name], { axis }, result]
}

/** Two convolutions, random views of their outputs, and products of two of those with themselves. */
const anyCase = fc
  .array(fc.tuple(between(0, 3), between(0, 11), between(0, 11), between(0, 11), between(1, 3)), {
    maxLength: 6,
  })
  .map((steps) => {
    const tensors = [4, 2].map((channels, layer) => ({
      name: `t${layer}`,
      ...tensorOf([1, channels, 2, 3], ([, c, y, x]) => `${layer}:${(y * 3 + x) * channels + c}`),
    }))
    const nodes = tensors.map(({ name }, layer) => ['Conv', ['x', `w${layer}`], name])
    const constants = {}
    for (const step of steps) {
      const a = tensors.at(-Math.min(step[4], tensors.length))
      const name = `t${tensors.length}`
      const [operator, operands, attributes, result] = rearrangement(step, a, tensors)
      const names = operands.map((operand, i) => {
        if (typeof operand === 'string') return operand
        constants[`${name}_${i}`] = operand
        return `${name}_${i}`
      })
      nodes.push([operator, [a.name, ...names], name, attributes])
      tensors.push({ name, ...result })
    }
    const read = tensors.slice(-2).reverse()
    for (const { name, dims } of read) {
      nodes.push(
        ['Flatten', [name], `${name}_m`, { axis: 2 }],
        ['Einsum', [`${name}_m`, `${name}_m`], `${name}_y`, { equation: 'ik,jk' }],
      )
      expect(dims.length).toBe(4)
    }
    const weights = { w0: [4, 1, 1, 1], w1: [2, 1, 1, 1] }
    return {
      read,
      network: readNetwork(
        onnxModel({ inputs: { x: [1, 1, 2, 3] }, weights, constants, nodes }),
        'views.onnx',
      ),
    }
  })

const anyPlannedCase = fc.tuple(anyCase, between(1, 2)).chain(([{ read, network }, batch]) => {
  const planned = network.layers.map((layer) => {
    const nest = nestOn(nestAt(layer, batch), { bits: ALL_8_BITS })
    return tilingFor(nest).map((plan) => ({ layer, nest, plan }))
  })
  return fc.record({
    read: fc.constant(read),
    batch: fc.constant(batch),
    layers: fc.tuple(...planned),
  })
})

test('through any views, a box of an operand lies where its elements were written', () => {
  fc.assert(
    fc.property(
      anyPlannedCase,
      fc.infiniteStream(between(0, 99)),
      ({ read, batch, layers }, picks) => {
        const placement = LAYOUTS.get('tile').create({})(layers, { batch }, 1)
        const runs = new RunCollector()
        const bytesOf = (layer, data, box) => {
          runs.begin(data === 'output')
          placement.locate(layer, { data, operand: 0, box }, runs)
          runs.finish()
          return indicesOf([runs.count]).flatMap(([run]) =>
            indicesOf([runs.ends[run] - runs.starts[run]]).map(([i]) => runs.starts[run] + i),
          )
        }
        const gridOf = (layer, data) =>
          Object.entries(tileGrid(layers[layer].nest, layers[layer].plan, data))
        const memory = new Map()
        for (const layer of [0, 1]) {
          const grid = gridOf(layer, 'output')
          const cells = indicesOf(grid.map(([, { extent }]) => extent))
          cells.forEach((cell, flat) => {
            const box = Object.fromEntries(
              grid.map(([axis], i) => [axis, { start: cell[i], end: cell[i] + 1 }]),
            )
            const each = cells.length / batch
            for (const byte of bytesOf(layer, 'output', box))
              memory.set(byte, `${cell[0]}/${layer}:${flat % each}`)
          })
          expect(memory.size).toBe(batch * [24, 36][layer])
        }

        read.forEach(({ dims, cells }, index) => {
          const terms = dims[2] * dims[3]
          for (const data of ['input', 'weight']) {
            const box = Object.fromEntries(
              gridOf(2 + index, data).map(([axis, { extent }]) => {
                const [a, b] = [0, 1].map(() => picks.next().value % extent)
                return [axis, { start: Math.min(a, b), end: Math.max(a, b) + 1 }]
              }),
            )
            const wanted = [...cellsOf(box)].map(
              ([, y, , image, c]) =>
                `${image}/${cells[data === 'input' ? y * terms + c : c * terms + y]}`,
            )
            expect(
              bytesOf(2 + index, data, box)
                .map((byte) => memory.get(byte))
                .sort(),
            ).toEqual([...new Set(wanted)].sort())
          }
        })
      },
    ),
    { numRuns: samples(400) },
  )
})

test('any views save as YAML that reads back as the same network', () => {
  fc.assert(
    fc.property(anyCase, ({ network }) => {
      expect(readNetwork(Buffer.from(writeYamlNetwork(network)), 'saved.yaml')).toStrictEqual(
        network,
      )
    }),
    { numRuns: samples(400) },
  )
})
