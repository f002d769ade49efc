import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { createProject } from '../support/browser'
import { testPage } from '../support/test-browser'
import { readPdf, sandbox, TINY_NETWORK } from '../support/product'

const COARSE = ['--set', 'array.step=8', '--set', 'sramKiB=[4,32,128]']

test('the CLI searches a weighted set, draws it, and saves a design that runs', async () => {
  const box = sandbox()
  const search = [
    'search',
    'alexnet',
    box.write('tiny.yaml', TINY_NETWORK),
    '--weights',
    '1,2.5',
    ...COARSE,
  ]
  const found = await box.json(
    ...search,
    '--budget',
    '8',
    '--metric',
    'Delay',
    '--point',
    '2',
    '--save',
    'My chip',
  )
  expect(found.networks).toEqual([
    { name: 'alexnet', weight: 1 },
    { name: 'tiny', weight: 2.5 },
  ])
  expect(found.design).toEqual(found.metrics.delay.front.at(-2))
  const delays = found.orders.map((layers) =>
    layers.reduce((all, { values, winner }) => all + values[winner], 0),
  )
  expect(delays[0] + 2.5 * delays[1]).toBe(found.design.value)

  const { rows, columns, inputKiB, weightKiB, outputKiB } = found.design
  const { runs } = await box.json(
    'compare',
    'tiny.yaml',
    '--schemes',
    'deepopt',
    '--accelerator',
    'my chip',
  )
  expect(runs[0].settings.accelerator).toMatchObject({
    array: { rows, columns },
    buffers: { inputKiB, weightKiB, outputKiB },
  })
  expect((await box.json('list', 'accelerators')).items.at(-1).name).toBe('My chip')
  expect((await box.cli('inspect', 'tiny.yaml', '--accelerator', 'My chip')).code).toBe(0)
  expect((await box.cli(...search, '--save', 'MY CHIP')).stderr).toMatch(
    /Another accelerator is named "My chip"/,
  )

  for (const [view, text] of [
    ['space', 'Pareto front'],
    ['orders', 'over the winner'],
    ['penalties', 'For the set'],
  ]) {
    const { stdout } = await box.cli(
      ...search,
      '--layers',
      '--front',
      '--view',
      view,
      '--out',
      'f.pdf',
    )
    expect(stdout).toMatch(/The Pareto front[^]+the set[^]+conv1 .*\* /)
    const pdf = await readPdf(readFileSync(box.path('f.pdf')))
    expect([pdf.text.includes(text), pdf.smallestPoints > 7.99]).toEqual([true, true])
  }
}, 60_000)

test.each([
  [['alexnet', '--budget', '1'], /smallest that does takes 1.111 mm²/],
  [['alexnet', '--budget', 'lots'], /budgetMm2: Expected a number/],
  [['alexnet', '--set', 'array.stp=4'], /--set array.stp: Unknown field. Did you mean "step"/],
  [['alexnet', 'vgg16', '--weights', '1'], /one number for each of the 2 networks/],
  [['alexnet', '--weights', '0'], /The weight of alexnet: Expected a number above 0/],
  [['random'], /is not a network/],
  [['alexnet', ...COARSE, '--save', '../x'], /cannot name an accelerator/],
])('search %j is refused', async (args, message) => {
  expect(await sandbox().cli('search', ...args)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(message),
  })
})

test('the workbench searches, cancels, and saves a design for an experiment', async () => {
  const box = sandbox()
  const { page, faults } = await testPage((await box.serve()).url)
  const choose = async (field, name) => {
    await page.getByRole('combobox', { name: field }).click()
    await page.getByRole('option', { name, exact: true }).click()
  }
  await createProject(page, 'Chips')
  await page.getByRole('link', { name: 'Hardware search' }).click()
  await choose('Add a network', 'googlenet')
  await page.getByLabel('Network file').setInputFiles(box.write('tiny.yaml', TINY_NETWORK))
  await page.getByLabel('Weight of tiny.yaml').fill('3')

  await page.getByLabel('Area, mm²').fill('100')
  await page.getByRole('button', { name: 'Search', exact: true }).click()
  await expect
    .poll(async () => Number(await page.getByRole('progressbar').getAttribute('aria-valuenow')))
    .toBeGreaterThan(0)
  await page.getByRole('button', { name: 'Cancel' }).click()
  await page.getByRole('progressbar').waitFor({ state: 'detached' })
  expect(await page.getByRole('region', { name: 'Best designs' }).count()).toBe(0)

  await page.getByLabel('Area, mm²').fill('16')
  await page.getByRole('button', { name: 'Search', exact: true }).click()
  await page.getByText('70,631 designs fit 16 mm²').waitFor()
  await page
    .getByRole('region', { name: "Each network on another's hardware" })
    .getByText('For the set')
    .waitFor()
  await page
    .getByRole('region', { name: 'Loop orders on 48 × 32, 32 / 64 / 32 KiB' })
    .getByText('conv2_reduce')
    .waitFor()
  await page.getByRole('button', { name: 'Save 48 × 32, 32 / 64 / 32 KiB' }).click()
  await page.getByText('Saved as the accelerator "48x32-w32-i64-o32"').waitFor()

  await page.getByRole('link', { name: 'New experiment in Chips' }).click()
  await choose('Or choose a workload', 'tiny.yaml')
  await choose('Accelerator', '48x32-w32-i64-o32')
  await page.getByRole('button', { name: 'Run', exact: true }).click()
  await page.getByRole('region', { name: /^All metrics/ }).waitFor()
  expect((await box.json('show', '1')).runs[0].settings.accelerator.array).toMatchObject({
    rows: 48,
    columns: 32,
  })
  await page.getByRole('link', { name: 'Hardware search' }).click()
  await page.getByText('70,631 designs fit 16 mm²').waitFor()
  expect(faults).toEqual([])
}, 90_000)
