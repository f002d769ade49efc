import { existsSync } from 'node:fs'
import { expect, test, vi } from 'vitest'
import { runExperiment } from '../../src/main/library'
import { onnxModel } from '../support/onnx'
import { sandbox } from '../support/product'
import { DARKNET, GEMM_TABLE, SCALESIM_CONFIG, TRANSFORMER } from '../support/samples'
import { referencePath, referenceRows, referenceTest } from '../support/shared'
import { FULL } from '../support/size'

const SCHEMES = ['--schemes', 'romanet,smartshuttle']
const COUNTER = ['--set', 'dram.model=counter']

referenceTest(
  'every reference file runs, with the counter alone where it is past the limit',
  async () => {
    const counted = []
    const rows = referenceRows('networks/expected.csv').filter((row) => row.macs)
    const schemes = FULL ? ['romanet', 'smartshuttle-searched'] : ['smartshuttle']
    for (const { file, macs } of rows) {
      const run = (dram) =>
        runExperiment({ workloads: [referencePath(`networks/${file}`)], schemes, dram })
      const timed = await run(FULL ? {} : { maxRequests: 2e6 })
      const refused = timed.find(({ status }) => status !== 'done')
      if (refused) {
        expect(refused.error).toMatch(/past the limit.*dram.model: counter/)
        counted.push(file)
      }
      const runs = refused ? await run({ model: 'counter' }) : timed
      expect(runs).toHaveLength(schemes.length)
      for (const { metrics } of runs) {
        expect(metrics.macs, file).toBe(Number(macs))
        expect(metrics.dramBytes).toBeGreaterThanOrEqual(metrics.compulsoryElements)
        expect(metrics.latencyUs === null).toBe(Boolean(refused))
      }
    }
    if (FULL) expect(counted).toEqual(['scalesim/llama_llama3b.csv'])
    else expect(counted.length).toBeLessThan(rows.length / 2)
  },
  300_000,
)

test('inspect saves any network as YAML, which gives the same results', async () => {
  const box = sandbox()
  box.write('net.cfg', DARKNET)
  box.write('vit.onnx', onnxModel({ ...TRANSFORMER, inputs: { x: ['N', 3, 'side', 'side'] } }))
  for (const workload of ['net.cfg', 'vit.onnx:side=8,N=1', 'bert-base:tokens=4']) {
    const summary = await box.json('inspect', workload, '--out', 'saved.yaml')
    expect(await box.json('inspect', 'saved.yaml')).toEqual(summary)
    const first = await box.json('compare', workload, '--schemes', 'romanet')
    const second = await box.json('compare', 'saved.yaml', '--schemes', 'romanet')
    expect(first.runs[0].metrics.macs).toBe(summary.macs)
    expect(second.runs[0]).toMatchObject({ cached: true, metrics: first.runs[0].metrics })
  }
  const open = await box.cli('inspect', 'vit.onnx', '--out', 'none.yaml')
  expect([open.code, existsSync(box.path('none.yaml'))]).toEqual([2, false])
  expect(open.stderr).toMatch(/leaves "side" open.*vit.onnx:side=128/)
})

test("inspect shows shapes, bytes at the accelerator's widths, reuse and what was skipped", async () => {
  const box = sandbox()
  box.write('net.cfg', DARKNET)
  const { stdout } = await box.cli('inspect', 'net.cfg', '--accelerator', 'romanet')
  expect(stdout).toMatch(
    /convolutional0 +conv 3×3 +16×32×3 +16×32×8 +110,592 +216 +11.70 kB +72 \/ 512 \/ 27/,
  )
  expect(stdout).toMatch(/Skipped \(a view of the same data\): 2 route, 1 reorg/)
  expect((await box.cli('inspect', 'net.cfg', '--skipped')).stdout).toMatch(
    /softmax11 +softmax +folded/,
  )
})

test("SCALE-Sim's two files run together, and a counted run exports but does not replay", async () => {
  const box = sandbox()
  const files = [
    box.write('g.csv', GEMM_TABLE),
    '--accelerator',
    box.write('small.cfg', SCALESIM_CONFIG),
  ]
  const { runs } = await box.json('compare', ...files, ...SCHEMES, ...COUNTER, '--name', 'counted')
  expect(runs[0].settings.accelerator).toMatchObject({ name: 'small', array: { columns: 24 } })
  expect(runs[0].notes.join()).toMatch(/no edges.*SCALE-Sim file gives the array.*not timed/)
  expect((await box.cli('export', 'counted', '--out', 'x.pdf')).code).toBe(0)
  const replay = await box.cli('replay', 'counted', '--run', 'romanet', '--requests', 'x.trace')
  expect([replay.code, replay.stderr]).toEqual([2, expect.stringMatching(/only counted/)])

  const pattern = ['compare', 'random:requests=1000,writes=0.3', '--schemes', 'rbc']
  const timed = await box.json(...pattern)
  const counted = await box.json(...pattern, ...COUNTER)
  const { dramWriteBytes } = timed.runs[0].metrics
  expect(counted.runs[0].metrics).toMatchObject({
    dramBytes: 64_000,
    dramWriteBytes,
    dramCycles: null,
  })
})

test('a product of 185 billion MACs runs in a heap of 128 MiB', async () => {
  vi.stubEnv('NODE_OPTIONS', '--max-old-space-size=128')
  const box = sandbox()
  const run = box.json(
    'compare',
    box.write('g.csv', 'Layer,M,N,K\ng,4096,4096,11008'),
    '--schemes',
    'romanet',
  )
  vi.unstubAllEnvs()
  expect((await run).runs[0].metrics.macs).toBe(184_683_593_728)
})
