import { mkdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { createProject, dropFile, openTab } from '../support/browser'
import { testPage } from '../support/test-browser'
import { npyOf } from '../support/npy'
import { onnxModel } from '../support/onnx'
import { readPdf, sandbox } from '../support/product'
import { FULL } from '../support/size'

const everyNth = (length, n) => Array.from({ length }, (_, at) => Number(at % n === 0))
const WEIGHTS = new Uint8Array(Float32Array.from(everyNth(16 * 8 * 9, 4)).buffer)
const LAYER = '/net/net.0/Conv'
const modelWith = (values) =>
  onnxModel({
    inputs: { x: [1, 8, 12, 12] },
    tensors: { w: { dataType: 1, dims: [16, 8, 3, 3], ...values } },
    nodes: [['Conv', ['x', 'w'], LAYER]],
  })
const MASK = npyOf(everyNth(1600, 5), [1, 16, 10, 10])

test('a ResNet runs dense and sparse under the planners of both papers', async () => {
  const box = sandbox()
  const [network, weights, maps, left] = FULL
    ? ['resnet50', 54, 72, '0.5']
    : ['resnet18', 21, 31, '0.4']
  const compare = ['compare', network, '--schemes', 'romanet,smartshuttle,dasc,drmaps']
  const dense = (await box.json(...compare)).runs
  const sparse = (
    await box.json(...compare, '--weight-density', '10%', '--activation-density', '0.5')
  ).runs
  const ratios = sparse.map(
    ({ metrics }, index) => metrics.dramBytes / dense[index].metrics.dramBytes,
  )
  expect(ratios.map((ratio) => ratio.toFixed(1))).toEqual(['1.0', '1.0', left, left])
  for (const [, , dasc, drmaps] of [dense, sparse]) {
    expect(drmaps.metrics.dramCycles / dasc.metrics.dramCycles).toBeCloseTo(1.5, 1)
  }
  for (const { notes } of sparse)
    expect(notes[0]).toMatch(
      new RegExp(`random, 10% non-zero \\(${weights}\\).*random, 50% non-zero \\(${maps}\\)`),
    )
})

test("an experiment takes a model's zeros and a mask from beside its file", async () => {
  const box = sandbox()
  mkdirSync(box.path('in'))
  const external = (location) => modelWith({ externalData: [{ key: 'location', value: location }] })
  box.write('in/m.onnx', external('w.bin'))
  box.write('in/w.bin', WEIGHTS)
  box.write('in/out.npy', MASK)
  box.write(
    'in/e.yaml',
    'workloads: m.onnx\nschemes: dasc\ndensity:\n  weights: onnx\n  layers:\n    net.0: { output: out.npy }',
  )
  const [run] = (await box.json('run', 'in/e.yaml')).runs
  expect(run.layers[0].traffic).toMatchObject({ weightReads: 288, outputWrites: 320 })
  expect(run.notes[0]).toMatch(
    /from m.onnx, 25% non-zero.*from out.npy as NCHW, 20% non-zero \(1\); dense \(1\)/,
  )

  box.write('in/short.npy', npyOf([1, 0], [2]))
  const wrong = await box.cli('run', 'in/e.yaml', '--set', 'density.layers.net.0.output=short.npy')
  expect([wrong.code, wrong.stderr]).toEqual([
    2,
    expect.stringContaining(`Layer "${LAYER}": The mask short.npy has the shape (2)`),
  ])
  box.write('w.bin', WEIGHTS)
  box.write('in/m.onnx', external('../w.bin'))
  expect((await box.cli('run', 'in/e.yaml')).stderr).toMatch(/outside the model's folder/)
})

test('a waterfall goes from one result to the other, and a plan adds up to its traffic', async () => {
  const box = sandbox()
  box.write(
    'e.yaml',
    `workloads: m.onnx
accelerator: { buffers: { inputKiB: 0.5, weightKiB: 0.5, outputKiB: 0.5 } }
density: { weights: 0.3, activations: 0.5 }
schemes: [{ name: all, preset: dasc, doubleBuffer: true }, smartshuttle, { name: half, planner: dasc, mapping: "bank:row:column:bankgroup" }]`,
  )
  box.write('m.onnx', modelWith({}))
  const { runs } = await box.json('run', 'e.yaml')
  const { steps } = await box.json('waterfall', 'e', '--from', 'SmartShuttle', '--out', 'w.pdf')
  expect(steps.map(({ part }) => part)).toEqual([
    null,
    'planner',
    'halo',
    'layout',
    'mapping',
    'buffering',
  ])
  expect([5, 0, 2].map((step) => steps[step].metrics)).toEqual(runs.map(({ metrics }) => metrics))
  const { text, hasImage } = await readPdf(readFileSync(box.path('w.pdf')))
  expect([text, hasImage]).toEqual([
    expect.stringMatching(/planner.*halo.*layout.*mapping.*buffering/s),
    false,
  ])
  expect((await box.cli('waterfall', 'e', '--from', 'all', '--to', 'all')).stderr).toMatch(
    /two schemes/,
  )

  const { plans } = await box.json('plan', 'e', 'net.0')
  const total = (key) =>
    plans.map(({ tensors }) => tensors.reduce((sum, tensor) => sum + tensor[key], 0))
  expect(total('moved')).toEqual(runs.map(({ metrics }) => metrics.elementsMoved))
  expect(total('compulsory')).toEqual(runs.map(({ metrics }) => metrics.compulsoryElements))
  expect((await box.cli('plan', 'e', '1', '--scheme', 'half')).stdout).toContain(
    [
      'for rows 0 to 10, 6 at a time (2 trips):',
      '  for columns 0 to 10, 6 at a time (2 trips):',
      '    load inputs: 8 × 8 × 8, less the columns already on chip',
    ]
      .join('\n')
      .replace(/^/gm, '  '),
  )
})

test('the workbench takes zeros and a mask, and shows a waterfall and a plan', async () => {
  const box = sandbox()
  const { page, faults } = await testPage((await box.serve()).url)
  const button = (name, within = page) => within.getByRole('button', { name, exact: true })
  await createProject(page, 'Sparse')
  box.write('m.onnx', modelWith({ rawData: WEIGHTS }))
  await dropFile(page, box.path('m.onnx'))
  await page.getByLabel('Read the real zeros of its weights').check()
  await page.getByText('from m.onnx, 25% non-zero').waitFor()
  await button('Set one layer').click()
  const sparsity = page.getByRole('region', { name: 'Sparsity' })
  await sparsity
    .locator('input[type=file]')
    .setInputFiles({ name: 'out.npy', mimeType: '', buffer: MASK })
  await sparsity.getByText('out.npy').waitFor()
  await page.getByRole('checkbox', { name: /^dasc/ }).click()
  await button('Run').click()

  await openTab(page, 'Layers')
  await page.getByRole('button', { name: /plan of .* under dasc/ }).click()
  const plan = page.getByRole('dialog', { name: 'Plan' })
  expect(await plan.getByRole('row', { name: /^Elements moved/ }).innerText()).toMatch(
    /1,152\s+288\s+320/,
  )
  await expect.poll(() => plan.getByRole('img', { name: /^Tiles of/ }).count()).toBe(3)
  await button('Close', plan).click()

  const gain = page.getByRole('region', { name: 'Where the gain comes from' })
  await page.getByRole('button', { name: /plan of .* under smartshuttle/ }).waitFor()
  await openTab(page, 'Summary')
  await button('Change one part at a time').click()
  await gain.getByRole('row', { name: /^layout tile/ }).waitFor()
  await button('Export', gain).click()
  const [download] = await Promise.all([page.waitForEvent('download'), button('Save PDF').click()])
  expect((await readPdf(readFileSync(await download.path()))).text).toMatch(
    /dasc.*layout.*romanet/s,
  )
  expect(faults).toEqual([])
})
