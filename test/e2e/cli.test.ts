import { mkdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { readPdf, ROOT, sandbox, SLOW_NETWORK, stop, TINY_NETWORK } from '../support/product'
import { referencePath, referenceTest } from '../support/shared'

const PATIENT = { timeout: 30_000, interval: 200 }

referenceTest('ResNet-18 goes from an ONNX file to a 3.5-inch PDF', async () => {
  const box = sandbox()
  const compare = [
    'compare',
    referencePath('networks/onnx/resnet18.onnx'),
    '--schemes',
    'romanet,smartshuttle',
  ]
  const { experiment, runs } = await box.json(...compare)
  expect(
    runs.map(({ workload, scheme, cached, metrics }) => [workload, scheme, cached, metrics.macs]),
  ).toEqual([
    ['resnet18', 'romanet', false, 1_814_073_344],
    ['resnet18', 'smartshuttle', false, 1_814_073_344],
  ])
  expect((await box.cli(...compare, '--all')).stdout).toMatch(/MACs +1,814,073,344 +1,814,073,344/)
  expect(await box.json('show', experiment.id)).toEqual({ experiment, runs })
  expect((await box.json('history')).experiments.map(({ id }) => id)).toEqual(['2', experiment.id])

  await box.json('export', experiment.id, '--out', 'figure.pdf')
  const pdf = await readPdf(readFileSync(box.path('figure.pdf')))
  expect(pdf).toMatchObject({ pages: 1, widthInches: 3.5, embedsFont: true, hasImage: false })
  expect(pdf.smallestPoints).toBeGreaterThanOrEqual(8)
  for (const text of [
    'romanet',
    'smartshuttle',
    'Elements moved (millions)',
    'Lower bound',
    '19.6',
  ])
    expect(pdf.text).toContain(text)
})

test("VGG-16's convolutions and FC layers move 201,277,608 elements on ROMANet's accelerator", async () => {
  const { runs } = await sandbox().json(
    'compare',
    'vgg16',
    '--schemes',
    'romanet',
    '--accelerator',
    'romanet',
  )
  const layers = runs[0].layers.filter(({ metrics }) => metrics.macs > 0)
  expect(layers).toHaveLength(16)
  expect(layers.reduce((total, { metrics }) => total + metrics.elementsMoved, 0)).toBe(201_277_608)
})

test('an experiment file finds its files beside it, and takes overrides', async () => {
  const box = sandbox()
  mkdirSync(box.path('study'))
  box.write('study/tiny net.yaml', TINY_NETWORK)
  box.write('study/chip.yaml', 'preset: romanet\narray: { rows: 4 }\n')
  box.write(
    'study/sizes.yaml',
    'workloads: [./tiny net.yaml]\naccelerator: chip.yaml\nschemes: [romanet]\nsweep:\n  accelerator.buffers.inputKiB: [1, 2]\n',
  )
  const { experiment, runs } = await box.json(
    'run',
    'study/sizes.yaml',
    '--jobs',
    '1',
    '--set',
    'accelerator.bits.input=4',
    '--set',
    'schemes.0.doubleBuffer=true',
  )
  expect(experiment.name).toBe('sizes')
  expect(runs.map(({ settings }) => settings.accelerator.buffers.inputKiB)).toEqual([1, 2])
  expect(runs[0].settings).toMatchObject({
    accelerator: { name: 'chip', array: { rows: 4, columns: 8 }, bits: { input: 4, weight: 16 } },
    scheme: { doubleBuffer: true },
  })
  expect(
    (await box.json('run', 'study/sizes.yaml', '--set', 'accelerator.buffers.inputKiB=8')).runs,
  ).toHaveLength(1)
  expect((await box.cli('show', 'Sizes', '--layers')).stdout).toMatch(/^g1 +64×1, 16→32/m)
})

test('the example runs', async () => {
  const { runs } = await sandbox().json('run', join(ROOT, 'resources/examples/buffer-size.yaml'))
  expect(runs.map(({ status }) => status)).toEqual(Array(9).fill('done'))
})

test('bad input exits with 2 and its cause, and loses nothing', async () => {
  const box = sandbox()
  box.write('tiny.yaml', TINY_NETWORK)
  box.write('broken.onnx', Buffer.from([8, 7, 0x3a, 0x7f, 1, 2]))
  box.write('typo.yaml', 'workloads: [alexnet]\nschemes:\n  - romanet\n  - smartshutle\n')
  box.write('chip.yaml', 'array: { rows: 4, columns: 4 }\n')
  const tiny = ['compare', 'tiny.yaml', '--schemes', 'romanet']
  const stored = await box.json(...tiny)
  const cases = [
    [
      ['compare', 'alexnt', '--schemes', 'romanet'],
      /^bankwise: Unknown network "alexnt". Did you mean "alexnet"/,
    ],
    [['compare', 'alexnet', '--schemes', 'romanet,smartshutle'], /Did you mean "smartshuttle"/],
    [[...tiny, '--device', 'DDR4-2400R-4Gb-x9'], /Did you mean "DDR4-2400R-4Gb-x8"/],
    [[...tiny, '--accelerator', 'chip.yaml'], /chip.yaml:1: clockMHz: Missing/],
    [
      [...tiny, '--set', 'accelerator.buffers.inputKB=1'],
      /--set accelerator.buffers.inputKB: Unknown field. Did you mean "inputKiB"/,
    ],
    [
      [...tiny, '--set', 'accelerator.buffers.weightKiB=0.004'],
      /layer "c1".*weight buffer needs 9 bytes and has 4 available/,
    ],
    [['compare', 'broken.onnx', '--schemes', 'romanet'], /broken.onnx .* cut short or damaged/],
    [
      ['compare', 'absent.onnx', '--schemes', 'romanet'],
      /Cannot read absent.onnx: there is no such file/,
    ],
    [['run', 'typo.yaml'], /typo.yaml:4: schemes.1: .*Did you mean "smartshuttle"/],
    [['show', '99'], /No experiment has the id or name "99"/],
    [['export', '1', '--out', 'a.jpg'], /must end in .pdf/],
    [['export', '1', '--out', 'a.pdf', '--metric', 'energy'], /Did you mean "energyPj"/],
    [['export', '1', '--out', 'absent/a.csv'], /Cannot write absent\/a.csv/],
    [['list', 'scheme'], /Did you mean "schemes"/],
    [['comapre'], /Did you mean compare/],
    [['compare', 'alexnet'], /--schemes/],
  ]
  for (const [args, message] of cases) {
    const { code, stdout, stderr } = await box.cli(...args, '--json')
    expect({ code, stdout }, args.join(' ')).toEqual({ code: 2, stdout: '' })
    expect(stderr).toMatch(message)
    expect(stderr).not.toMatch(/^\s+at /m)
  }
  expect((await box.json('history')).experiments).toHaveLength(1)
  expect(await box.json('show', '1')).toEqual(stored)
})

test('list and inspect show what is bundled', async () => {
  const box = sandbox()
  const names = {
    schemes: 'smartshuttle-searched',
    networks: 'resnet50',
    devices: 'DDR3-1600K-2Gb-x8',
    accelerators: 'romanet',
    metrics: 'latencyUs',
  }
  for (const [kind, name] of Object.entries(names)) {
    const { items } = await box.json('list', kind)
    expect(items.find((item) => item.name === name).description).toMatch(/\w.*\.$/)
  }
  expect((await box.json('inspect', 'alexnet')).layers[0]).toMatchObject({
    name: 'conv1',
    kind: 'conv',
    output: { height: 55, width: 55, channels: 96 },
    macs: 105_415_200,
    weights: 34_848,
  })
})

test.each([
  ['SIGINT', 'cancelled'],
  ['SIGKILL', 'interrupted'],
])('after %s, a run is %s and the finished ones stay', async (signal, status) => {
  const box = sandbox()
  box.write('tiny.yaml', TINY_NETWORK)
  box.write('slow.yaml', SLOW_NETWORK)
  box.write('both.yaml', 'workloads: [tiny.yaml, slow.yaml]\nschemes: [romanet]\n')
  const child = box.start('run', 'both.yaml')
  const statuses = async () => (await box.json('show', '1')).runs.map((run) => run.status)
  await expect.poll(statuses, PATIENT).toEqual(['done', 'running'])
  await stop(child, signal)
  await expect.poll(statuses, PATIENT).toEqual(['done', status])
})
