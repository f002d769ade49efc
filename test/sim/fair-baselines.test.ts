import { expect, test } from 'vitest'
import { gemm, networkOf, runOf } from '../support/model'

const COUNTED = { dram: { model: 'counter' } }

test.each([
  ['pooling', { kind: 'pool', input: 'first', kernel: 2, stride: 2 }],
  ['addition', { kind: 'add', input: ['first', 'first'] }],
])('under rolling, the %s of a large map wastes no bursts on parts of words', (_, layer) => {
  const input = { height: 104, width: 104, channels: 32 }
  const network = networkOf({ name: 'first', kind: 'conv', input, filters: 256, kernel: 1 }, layer)
  const { dramBytes, elementsMoved } = runOf(network, 'rolling', COUNTED).layers[1].metrics
  expect(dramBytes).toBeLessThan(1.05 * elementsMoved)
})

test('under autoopt, a pooling that must be cut in channels is cut in whole words', () => {
  const input = { height: 56, width: 56, channels: 64 }
  const { metrics, layers } = runOf(networkOf({ kind: 'pool', input, kernel: 4 }), 'autoopt', {
    accelerator: { batch: 16 },
    dram: { model: 'counter', channels: 2 },
  })
  expect(layers[0].plan.tile.groups).toBe(32)
  expect(metrics.dramBytes).toBeLessThan(1.1 * metrics.elementsMoved)
})

test('deepopt fills an array that is only output-stationary, where one output row would not', () => {
  const input = { height: 16, width: 8, channels: 64 }
  const network = networkOf({ kind: 'conv', input, filters: 64, kernel: 3, padding: 1 })
  const accelerator = { array: { dataflows: ['output-stationary'] } }
  const { macs, computeCycles } = runOf(network, 'deepopt', { ...COUNTED, accelerator }).metrics
  expect(macs / (32 * 32) / computeCycles).toBeGreaterThan(0.9)
})

test.each(['dream', 'dream-online', 'nnamc'])('%s says that it ignores bank groups', (scheme) => {
  const notesOn = (device) =>
    runOf(networkOf(gemm(8, 8, 8)), scheme, { dram: { device } }).notes.join()
  expect(notesOn('DDR4-2400R-4Gb-x8')).toMatch(/has no bank groups/)
  expect(notesOn('DDR3-1600K-2Gb-x8')).not.toMatch(/bank groups/)
})
