import { expect, test } from 'vitest'
import { connect } from '../support/api'
import { readPdf, sandbox, SLOW_NETWORK, TINY_NETWORK } from '../support/product'

test('a network goes in and a PDF comes out over a message port', async () => {
  const { api, finish } = await connect()
  const { id, experiment, runs } = await finish(TINY_NETWORK)
  expect(experiment).toMatchObject({ name: 'tiny: romanet vs smartshuttle', status: 'done' })
  expect(runs.map(({ metrics }) => metrics.macs)).toEqual([34_784, 34_784])
  const pdf = await api.experiments.export({ ...id, options: { format: 'pdf' } })
  expect((await readPdf(Buffer.from(await pdf.arrayBuffer()))).text).toContain('smartshuttle')
})

test('bad input comes back with its message', async () => {
  const { api, start } = await connect()
  await expect(start(TINY_NETWORK, { schemes: ['romant'] })).rejects.toMatchObject({
    code: 'BAD_REQUEST',
    message: expect.stringMatching(/Did you mean/),
  })
  await expect(api.projects.create({ name: 'tests' })).rejects.toThrow(/exists/)
  await expect(api.projects.create({ name: ' ' })).rejects.toThrow(/Expected text/)
  expect(await api.experiments.list()).toEqual([])
})

test('a finished run is reused only for the same inputs', async () => {
  const { finish } = await connect()
  const cached = async (...args) => (await finish(...args)).runs.map((run) => run.cached)
  expect(await cached(TINY_NETWORK)).toEqual([false, false])
  expect(await cached(TINY_NETWORK)).toEqual([true, true])
  expect(await cached(TINY_NETWORK.replace('n: 32', 'n: 33'))).toEqual([false, false])
  expect(
    await cached(TINY_NETWORK, { schemes: ['romanet', { name: 'smartshuttle', mapping: 'rbc' }] }),
  ).toEqual([true, false])
})

test('a run without a plan is recorded, and the others go on', async () => {
  const { finish } = await connect()
  const { runs } = await finish(TINY_NETWORK, {
    schemes: 'romanet',
    sweep: { 'accelerator.buffers.inputKiB': [0.004, 1] },
  })
  expect(runs).toMatchObject([
    {
      status: 'refused',
      metrics: null,
      error: expect.stringMatching(/input buffer needs 9 bytes and has 4/),
    },
    { status: 'done', error: null },
  ])
})

test('all schemes of a comparison get the ranks that the neediest takes', async () => {
  // The stride leaves this input unread. It fits a rank of 2 GiB, but not beside the greedy tiles.
  const network = `layers:
    - { kind: conv, input: { height: 16384, width: 16352, channels: 8 }, filters: 1, kernel: 1, stride: 16384 }
    - { kind: conv, input: { height: 64, width: 64, channels: 64 }, filters: 512, kernel: 3 }`
  const { finish } = await connect()
  const ranks = async (schemes) => {
    const { runs } = await finish(network, { schemes, dram: 'DDR3-1600K-2Gb-x8' })
    return runs.map(({ settings }) => settings.dram.ranks)
  }
  expect(await ranks(['romanet'])).toEqual([1])
  expect(await ranks(['romanet', 'smartshuttle'])).toEqual([2, 2])
})

test('runs report progress, and can be cancelled and resumed', async () => {
  const { api, start, finish, statuses } = await connect()
  const id = await start(SLOW_NETWORK)
  await expect.poll(async () => (await api.experiments.progress(id))[0].progress).toBeGreaterThan(0)
  await api.experiments.cancel(id)
  await api.experiments.wait(id)
  expect(await statuses(id)).toEqual(['cancelled', 'cancelled'])
  expect((await finish(TINY_NETWORK)).experiment.status).toBe('done')
  await api.experiments.resume(id)
  await expect.poll(() => statuses(id)).toEqual(['running', 'running'])
})

test('another process sees a run, and can cancel it', async () => {
  const { home } = sandbox()
  const owner = await connect(home)
  const other = await connect(home)
  const id = await owner.start(SLOW_NETWORK)
  await expect.poll(() => other.statuses(id)).toEqual(['running', 'running'])
  await other.api.experiments.cancel(id)
  await owner.api.experiments.wait(id)
  expect(await owner.statuses(id)).toEqual(['cancelled', 'cancelled'])
})
