import { describe, expect, test } from 'vitest'
import { fillCycles } from '../../src/sim/chip/array'
import { chipEnergyNotes, macPj, sramPjPerBit } from '../../src/sim/chip/energy'
import { Timeline } from '../../src/sim/chip/timeline'
import { countCompute } from '../../src/sim/plan/compute'
import { schedule } from '../../src/sim/plan/schedule'
import { acceleratorWith, gemm, nestFor, tileOf } from '../support/model'

test.each([
  ['weight-stationary', 393_216],
  ['output-stationary', 163_840],
])('a 64 x 64 x 64 product in one step, %s', (dataflow, sramBits) => {
  const accelerator = acceleratorWith()
  const cost = countCompute(nestFor(gemm(64, 64, 64)), tileOf(64, 1, 64, 64), dataflow, accelerator)
  expect(cost.cycles + fillCycles(accelerator.array)).toBe(320)
  expect(cost.sramBits).toBe(sramBits)
})

test('groups take turns on the array, whose idle rows and columns cost time', () => {
  const nest = nestFor({
    kind: 'conv',
    input: { height: 9, width: 9, channels: 8 },
    filters: 8,
    kernel: 3,
    groups: 8,
  })
  const cycles = (dataflow) => countCompute(nest, nest.extents, dataflow, acceleratorWith()).cycles
  expect(cycles('weight-stationary')).toBe(8 * 49)
  expect(cycles('output-stationary')).toBe(8 * 2 * 32)
})

describe('three steps that each load for 4, compute for 6 and store for 2', () => {
  function end(input, output, { fill = 0, load = 4 } = {}) {
    const step = { loads: [{ data: 'input', time: load }], store: { data: 'output', time: 2 } }
    const timeline = new Timeline(fill)
    for (const event of schedule([step, step, step], {
      input: { buffering: input },
      output: { buffering: output },
    })) {
      if (event.kind === 'compute') timeline.compute(6)
      else timeline.transfer(event.transfer.time, event.window)
    }
    return timeline.end
  }

  test('end at 36 with single buffers, and at 24 with double ones', () => {
    expect(end('single', 'single')).toBe(36)
    expect(end('double', 'double')).toBe(24)
  })

  test('hide only the transfers that are double buffered', () => {
    expect(end('double', 'single')).toBe(4 + 3 * (6 + 2))
    expect(end('single', 'double')).toBe(3 * (4 + 6) + 2)
  })

  test('share the DRAM between loads and stores', () => {
    expect(end('double', 'double', { load: 10 })).toBe(3 * 10 + 2 + 6 + 2)
  })

  test('fill the array whenever it starts from idle', () => {
    expect(end('single', 'single', { fill: 5 })).toBe(36 + 3 * 5)
    expect(end('double', 'double', { fill: 5 })).toBe(24 + 5)
  })
})

describe('on-chip energy', () => {
  test("defaults to DeepOpt's 65 nm figures", () => {
    expect(sramPjPerBit(acceleratorWith())).toBeCloseTo(0.28141, 5)
    expect(sramPjPerBit(acceleratorWith({ preset: 'romanet' }))).toBeCloseTo(0.16874, 5)
    expect(macPj(acceleratorWith(), acceleratorWith().bits)).toBeCloseTo(1.78326 * 0.3, 5)
    expect(chipEnergyNotes(acceleratorWith())).toEqual([])
  })

  test('takes the nearest bank size, with a note', () => {
    const accelerator = acceleratorWith({ buffers: { bankKiB: 2048 } })
    expect(sramPjPerBit(accelerator)).toBeCloseTo(1.6422, 4)
    expect(chipEnergyNotes(accelerator)[0]).toMatch(/no bank of 2048 KiB.*512 KiB/)
  })

  test("gives way to the accelerator's own", () => {
    const accelerator = acceleratorWith({ energy: { sramPjPerBit: 0.05, macPj: 0.2 } })
    expect([sramPjPerBit(accelerator), macPj(accelerator, accelerator.bits)]).toEqual([0.05, 0.2])
  })
})
