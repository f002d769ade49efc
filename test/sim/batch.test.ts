import fc from 'fast-check'
import { expect, test } from 'vitest'
import { gemm, networkOf, runOf } from '../support/model'

const TILERS = ['romanet', 'smartshuttle', 'smartshuttle-searched', 'dasc', 'drmap', 'drmaps']
const PAPERS = [...TILERS, 'deepopt', 'rolling', 'autoopt', 'dream', 'nnamc']

const countAt = (network, scheme, batch, accelerator = {}) =>
  runOf(network, scheme, { accelerator: { batch, ...accelerator }, dram: { model: 'counter' } })

const convolution = (side, channels, filters, kernel = 3) => ({
  kind: 'conv',
  input: { height: side, width: side, channels },
  filters,
  kernel,
  padding: (kernel - 1) / 2,
})

const WIDE_FC = networkOf({
  kind: 'fc',
  input: { height: 1, width: 1, channels: 2048 },
  filters: 8192,
})

test.each(PAPERS)('%s moves each tensor of a wide FC layer once for a batch of 16', (scheme) => {
  const { elementsMoved } = countAt(WIDE_FC, scheme, 16).metrics
  // DeepOpt and the row-wise buffers have rules of their own, which read the inputs again.
  if (['deepopt', 'autoopt'].includes(scheme)) expect(elementsMoved).toBeLessThan(17_100_000)
  else expect(elementsMoved).toBe(16_941_056)
})

test.each(PAPERS)("%s shares a convolution's weights among a batch", (scheme) => {
  const network = networkOf(convolution(7, 512, 512))
  const [alone, batch] = [1, 16].map((images) => countAt(network, scheme, images).metrics)
  expect(batch.elementsMoved / 16).toBeLessThan(alone.elementsMoved / 3)
})

test('a batch never costs an image more traffic than it has alone', () => {
  const size = (max) => fc.integer({ min: 1, max })
  const layers = fc.tuple(size(12), size(24), size(24), fc.constantFrom(1, 3))
  const kib = fc.constantFrom(0.5, 1, 4)
  const buffers = fc.record({ inputKiB: kib, weightKiB: kib, outputKiB: kib })
  fc.assert(
    fc.property(layers, buffers, size(9), (shape, buffers, batch) => {
      const network = networkOf(convolution(...shape))
      const chip = { buffers, bits: { partialSum: 8 }, array: { rows: 4, columns: 4 } }
      for (const scheme of [...TILERS, 'deepopt']) {
        const moved = (images) => countAt(network, scheme, images, chip).metrics.elementsMoved
        expect(moved(batch), scheme).toBeLessThanOrEqual(batch * moved(1))
      }
    }),
    { seed: 1, numRuns: 40 },
  )
})

test("the images of attention do not crowd the tokens out of SmartShuttle's tiles", () => {
  const tokens = { height: 197, width: 1, channels: 384 }
  const network = networkOf(
    { name: 'q', kind: 'fc', flatten: false, input: tokens, filters: 384 },
    {
      kind: 'matmul',
      by: { from: 'q', via: [{ reshape: [197, 6, 64] }, { transpose: [2, 1, 0] }] },
      groups: 6,
      n: 197,
    },
  )
  const [alone, batch] = [1, 16].map((images) => countAt(network, 'smartshuttle', images).layers[1])
  expect(batch.plan.tile).toEqual(alone.plan.tile)
})

test.each([...TILERS, 'deepopt'])('%s notes how it treats a batch', (scheme) => {
  const noted = (batch) =>
    countAt(networkOf(gemm(8, 8, 8)), scheme, batch).notes.some((note) =>
      /share.* weights/.test(note),
    )
  expect([noted(1), noted(2)]).toEqual([false, true])
})

test.each(['romanet', 'dasc', 'drmaps', 'nnamc'])(
  'the engine and the counter agree on tiles of several images under %s, with zeros',
  (scheme) => {
    const network = networkOf(convolution(7, 64, 64), { kind: 'conv', filters: 96, kernel: 3 })
    const fields = {
      accelerator: { batch: 5, buffers: { inputKiB: 8, weightKiB: 8, outputKiB: 8 } },
      density: { weights: 0.4, activations: 0.5 },
    }
    const timed = runOf(network, scheme, fields)
    const counted = runOf(network, scheme, { ...fields, dram: { model: 'counter' } })
    expect(timed.layers.some(({ plan }) => plan.tile.images > 1)).toBe(true)
    expect(timed.metrics.dramBytes).toBe(counted.metrics.dramBytes)
  },
)
