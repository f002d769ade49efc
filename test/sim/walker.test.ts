import fc from 'fast-check'
import { expect, test } from 'vitest'
import { sum } from '../../src/sim/base/math'
import { boxVolume } from '../../src/sim/plan/boxes'
import { countCompute, stepWork } from '../../src/sim/plan/compute'
import { countSteps, countTraffic } from '../../src/sim/plan/counter'
import { countBlockOutputs } from '../../src/sim/plan/nest'
import { roomNeeded, tileBytes } from '../../src/sim/plan/room'
import { walk } from '../../src/sim/plan/walker'
import { anyAccelerator, anyKeepingNest, anyTiledNest } from '../support/arbitraries'
import { ALL_8_BITS, cellsOf } from '../support/model'
import { samples } from '../support/size'

function rangeOf(tile, at, block, loop) {
  const first = (loop === 'rows' && tile.firstRows) || tile[loop]
  const start = at[loop] && first + (at[loop] - 1) * tile[loop]
  return { start, end: start + block[loop] }
}

test('the counter equals the walker', () => {
  fc.assert(
    fc.property(fc.oneof(anyTiledNest, anyKeepingNest), ([nest, tiling]) => {
      const steps = [...walk(nest, tiling)]
      const transfers = steps.flatMap(({ loads, store }) => [...loads, ...(store ? [store] : [])])
      const moved = (data, direction) =>
        sum(
          transfers
            .filter((t) => t.data === data && t.direction === direction)
            .map(({ box }) => boxVolume(box)),
        )
      expect(countTraffic(nest, tiling)).toEqual({
        inputReads: moved('input', 'read'),
        weightReads: moved('weight', 'read'),
        outputWrites: moved('output', 'write'),
        partialSumSpills: moved('partialSum', 'write'),
      })
      expect(moved('partialSum', 'read')).toBe(moved('partialSum', 'write'))
      expect(countSteps(nest, tiling.tile)).toBe(steps.length)
    }),
    { numRuns: samples(1500) },
  )
})

test("the array's closed form equals the sum of the steps", () => {
  fc.assert(
    fc.property(anyTiledNest, anyAccelerator, ([given, tiling], accelerator) => {
      const { bits, array } = accelerator
      const nest = { ...given, bits }
      const [dataflow] = array.dataflows
      const total = { cycles: 0, sramBits: 0 }
      for (const { at, block } of walk(nest, tiling)) {
        const work = stepWork(nest, block, dataflow, accelerator)
        const finishing =
          (at.channels + 1) * tiling.tile.channels >= nest.extents.channels
            ? countBlockOutputs(block)
            : 0
        const resumed = at.channels > 0 ? countBlockOutputs(block) : 0
        total.cycles += work.cycles
        total.sramBits += work.inputReads * bits.input + work.weightReads * bits.weight
        total.sramBits +=
          (work.sumAccesses + resumed - finishing) * bits.partialSum + finishing * bits.output
      }
      expect(countCompute(nest, tiling.tile, dataflow, accelerator)).toEqual(total)
    }),
    { numRuns: samples(500) },
  )
})

// This model of the buffers shares nothing with the walker but the transfers that it is given.
test('each MAC runs once, on operands that the transfers put in a buffer of the stated room', () => {
  fc.assert(
    fc.property(
      anyTiledNest.filter(([nest]) => nest.weighted && nest.rows.sampling === 'window'),
      ([nest, tiling]) => {
        const room = tileBytes({ ...nest, bits: ALL_8_BITS }, tiling.tile, 'weight-stationary')
        const vertical = nest.rows.window
        const horizontal = nest.columns.window
        const tapAt = (output, tap, { stride, dilation, padBefore }) =>
          output * stride + tap * dilation - padBefore
        const keysOf = (box) => [...cellsOf(box)].map(String)
        const macs = new Set()
        const spilled = new Map()
        const finished = new Map()
        let inputs = []
        let weights = new Set()
        let sums = new Map()

        for (const { at, block, loads, store } of walk(nest, tiling)) {
          const range = (loop) => rangeOf(tiling.tile, at, block, loop)
          for (const { data, box } of loads) {
            if (data === 'weight') weights = new Set(keysOf(box))
            if (data === 'partialSum')
              sums = new Map(keysOf(box).map((key) => [key, spilled.get(key)]))
            if (data === 'input') {
              // With a halo, what lies at or past this step's first tap stays.
              const top = tapAt(range('rows').start, 0, vertical)
              const left = tapAt(range('columns').start, 0, horizontal)
              const sliding =
                box.rows.start > Math.max(0, top) || box.columns.start > Math.max(0, left)
              const kept = sliding ? inputs.filter(([, y, x]) => y >= top && x >= left) : []
              inputs = [...kept, ...cellsOf(box)]
            }
          }
          const held = new Set(inputs.map(String))
          const outputs = {
            images: range('images'),
            rows: range('rows'),
            columns: range('columns'),
            groups: range('groups'),
            channels: range('filters'),
          }
          for (const [b, y, x, g, f] of cellsOf(outputs)) {
            const output = String([b, y, x, g, f])
            for (let c = range('channels').start; c < range('channels').end; c++) {
              for (let tap = 0; tap < nest.taps; tap++) {
                const row = tapAt(y, Math.floor(tap / horizontal.kernel), vertical)
                const column = tapAt(x, tap % horizontal.kernel, horizontal)
                const real =
                  row >= 0 && row < nest.rows.inputs && column >= 0 && column < nest.columns.inputs
                if (real && !held.has(String([b, row, column, g, c])))
                  throw new Error('Input not on chip')
                if (!weights.has(String([0, c, tap, g, f]))) throw new Error('Weight not on chip')
                macs.add(`${output},${c},${tap}`)
                sums.set(output, (sums.get(output) ?? 0) + 1)
              }
            }
          }
          if (held.size > room.input || weights.size > room.weight || sums.size > room.output)
            throw new Error('Overflow')
          if (store) {
            for (const key of keysOf(store.box))
              (store.data === 'output' ? finished : spilled).set(key, sums.get(key))
            sums = new Map()
          }
        }
        expect(macs.size).toBe(nest.macs)
        expect(finished.size).toBe(countBlockOutputs(nest.extents))
        expect(new Set(finished.values())).toEqual(new Set([nest.taps * nest.extents.channels]))
      },
    ),
    { numRuns: samples(400) },
  )
})

test('what a step uses was loaded in it, or has stayed in the room that the plan states', () => {
  const accelerator = { bits: ALL_8_BITS, array: { rows: 1 } }
  fc.assert(
    fc.property(anyKeepingNest, fc.constantFrom('input', 'weight'), ([nest, tiling], operand) => {
      const { tile } = tiling
      const kept = tiling.kept[operand].channels ?? Infinity
      const loadedAt = new Map()
      // For each step, the elements that must be on chip then.
      const alive = []
      let passing = 0
      for (const { at, block, loads } of walk(nest, tiling)) {
        const now = alive.push(new Set()) - 1
        for (const { box } of loads.filter(({ data }) => data === operand))
          for (const cell of cellsOf(box)) loadedAt.set(String(cell), now)
        const range = (loop) => rangeOf(tile, at, block, loop)
        const window = (axis) =>
          nest[axis].inputSpan(tile[axis], at[axis], axis === 'rows' ? tile.firstRows : undefined)
        const used =
          operand === 'input'
            ? {
                images: range('images'),
                rows: window('rows'),
                columns: window('columns'),
                channels: range('channels'),
              }
            : {
                images: { start: 0, end: 1 },
                rows: range('channels'),
                columns: { start: 0, end: nest.taps },
                channels: range('filters'),
              }
        let ofOneChannel = 0
        for (const cell of cellsOf({ ...used, groups: range('groups') })) {
          const key = String(cell)
          const channel = cell[operand === 'input' ? 4 : 1]
          if (!loadedAt.has(key) || (channel >= kept && loadedAt.get(key) < now))
            throw new Error('Not on chip')
          if (channel === kept) passing = Math.max(passing, ++ofOneChannel)
          if (channel < kept)
            for (let step = loadedAt.get(key); step <= now; step++) alive[step].add(key)
        }
      }
      const most = Math.max(...alive.map(({ size }) => size)) + passing
      expect(most).toBeLessThanOrEqual(roomNeeded(nest, tiling, operand, 'stream', accelerator))
    }),
    { numRuns: samples(600) },
  )
})

test('a tile fetches every input that its outputs use, and the needed ones are counted exactly', () => {
  fc.assert(
    fc.property(anyTiledNest, ([nest, { tile }]) => {
      const { inputs, outputs, window, sampling, tapsPerOutput } = nest.rows
      const { kernel, stride, dilation, padBefore } = window
      const upTo = (length) => [...Array(length).keys()]
      const under = (at) => upTo(kernel).map((tap) => at * stride + tap * dilation - padBefore)
      const usedBy = (output) =>
        upTo(inputs).filter((input) => {
          if (sampling === 'window') return under(output).includes(input)
          if (sampling === 'transposed') return under(input).includes(output)
          const distance = input + 0.5 - ((output + 0.5) * inputs) / outputs
          return distance > -kernel / 2 && distance <= kernel / 2
        })
      for (const output of upTo(outputs)) {
        const { start, end } = nest.rows.inputSpan(tile.rows, Math.floor(output / tile.rows))
        expect(usedBy(output).filter((input) => input < start || input >= end)).toEqual([])
        expect(usedBy(output).length).toBeLessThanOrEqual(tapsPerOutput)
      }
      expect(nest.rows.neededInputs()).toBe(new Set(upTo(outputs).flatMap(usedBy)).size)
    }),
    { numRuns: samples(2000) },
  )
})
