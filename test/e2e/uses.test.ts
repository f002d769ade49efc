import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import {
  barriers,
  button,
  choose,
  createProject,
  downloaded,
  dropFile,
  openTab,
} from '../support/browser'
import { testPage } from '../support/test-browser'
import { readPdf, sandbox, TINY_NETWORK } from '../support/product'

const PATIENT = { timeout: 60_000 }
const NAMES = ['=1+1', '<b>x</b>', 'a_b & 5%']

async function start(box = sandbox()) {
  const { page, faults } = await testPage((await box.serve()).url)
  const act = async (name, choice) => {
    await button(page, `Actions for ${name}`).click()
    await page.getByRole('menuitem', { name: choice, exact: true }).click()
  }
  const link = (name) => page.getByRole('main').getByRole('link', { name, exact: true })
  return { box, page, faults, act, link }
}

test('managing: the form and its YAML stay in step, and every change can be taken back', async () => {
  const { box, page, faults, act, link } = await start()
  await createProject(page, 'Paper')
  await dropFile(page, box.write('tiny.yaml', TINY_NETWORK))
  await page.getByText('34,784').waitFor()
  await page.getByRole('switch', { name: 'YAML' }).check()
  const yaml = page.getByRole('textbox', { name: 'Experiment as YAML' })
  await page.getByLabel('Weight buffer, KiB').fill('48')
  await expect.poll(() => yaml.innerText(), PATIENT).toContain('weightKiB: 48')
  const text = await yaml.innerText()
  await yaml.fill(`${text}\nname: [`)
  await page.getByText(/^Line \d+: Not valid YAML/).waitFor()
  expect(await page.getByLabel('Weight buffer, KiB').isDisabled()).toBe(true)
  await yaml.fill(`name: First # mine\n${text.replace('KiB: 48', 'KiB: 24')}`)
  await expect.poll(() => page.getByLabel('Weight buffer, KiB').inputValue()).toBe('24')
  await choose(page, 'Sweep a setting', 'Batch')
  await page.getByLabel('Values of Batch').pressSequentially('1, 2')
  await page.getByText('Runs: 4').waitFor()
  await expect
    .poll(() => yaml.innerText(), PATIENT)
    .toMatch(/# mine[^]*accelerator.batch: \[1, 2\]/)
  expect(await barriers(page)).toEqual([])
  await button(page, 'Run').click()
  await openTab(page, 'Settings')
  await page.getByText('24 KiB weights').waitFor()

  await act('First', 'Rename, tag or annotate')
  await page.getByLabel('Name', { exact: true }).fill('Second')
  await page.getByRole('combobox', { name: 'Tags' }).fill('camera-ready')
  await page
    .getByLabel('Notes', { exact: true })
    .and(page.locator('textarea'))
    .fill('Für Tabelle 2')
  await button(page, 'Save').click()
  await page.getByRole('heading', { name: 'Second' }).waitFor()
  await act('Second', 'Duplicate')
  await page.getByRole('link', { name: 'Paper', exact: true }).click()
  await act('Second (copy)', 'Archive')
  await link('Second (copy)').waitFor({ state: 'detached' })
  await page.getByLabel('Search', { exact: true }).fill('nothing')
  await page.getByText('Nothing here has all of those words.').waitFor()
  await page.getByLabel('Search', { exact: true }).fill('FÜR camera smartshuttle')
  await act('Second', 'Delete')
  await link('Second').waitFor({ state: 'detached' })
  await button(page, 'Undo').click()
  await link('Second').waitFor()
  await page.keyboard.press('Control+z')
  await link('Second (copy)').waitFor()
  expect(await barriers(page)).toEqual([])

  await page.getByRole('tab', { name: 'Runs' }).click()
  await button(page, 'Run 2').click()
  const [, ...command] = (await page.getByText(/^bankwise /).innerText()).split(' ')
  expect(await box.json(...command)).toMatchObject({ checked: 1, differences: [] })
  expect(await barriers(page)).toEqual([])
  await page.keyboard.press('Escape')

  await page.getByRole('link', { name: 'Library' }).click()
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer()
    transfer.items.add(new File(['preset: default\nclockMHz: 750'], 'mine.yaml'))
    return transfer
  })
  await page.getByRole('main').dispatchEvent('drop', { dataTransfer })
  await page.getByRole('region', { name: 'Accelerators' }).getByText('at 750 MHz').waitFor()
  expect(faults).toEqual([])
})

test('comparing and exporting: runs of two experiments, whose names stay text', async () => {
  const { box, page, faults, link } = await start()
  box.write('tiny.yaml', TINY_NETWORK)
  const sweep = { 'accelerator.buffers.inputKiB': [0.25, 8] }
  const own = NAMES.map((name, index) => ({
    name,
    planner: ['smartshuttle', 'dasc', 'drmap'][index],
  }))
  box.write('a.yaml', JSON.stringify({ workloads: 'tiny.yaml', schemes: own, sweep }))
  box.write(
    'b.yaml',
    JSON.stringify({
      workloads: 'tiny.yaml',
      schemes: 'romanet',
      sweep,
      accelerator: { clockMHz: 500 },
    }),
  )
  const a = await box.json('run', 'a.yaml')
  const b = await box.json('run', 'b.yaml')
  await page.getByRole('link', { name: 'Command line', exact: true }).click()
  for (const name of ['a', 'b']) await page.getByLabel(`Choose ${name}`).check()
  await button(page, 'Compare the 2 chosen').click()
  await page
    .getByRole('region', { name: 'Chart', exact: true })
    .getByText(
      'Clock is not the same in all runs: 500 MHz for romanet; 1000 MHz for =1+1, <b>x</b> and a_b & 5%.',
    )
    .waitFor()
  const differing = page.getByRole('region', { name: 'Means, and the settings that differ' })
  expect(await differing.innerText()).not.toContain('Weight buffer')

  await choose(page, 'Metric', 'Latency')
  await choose(page, 'Baseline', 'romanet')
  const ratios = [1, 4].map(
    (index, at) => a.runs[index].metrics.latencyUs / b.runs[at].metrics.latencyUs,
  )
  await differing
    .getByText(Math.sqrt(ratios[0] * ratios[1]).toPrecision(4))
    .first()
    .waitFor()

  const chart = page.getByRole('img', { name: /^Bar chart/ })
  const table = page.getByRole('group', { name: 'Compared runs' })
  await chart.locator('path[fill="#EE8866"]').first().hover()
  await expect.poll(() => table.locator('[data-marked]').innerText()).toMatch(/^2\s+<b>x<\/b>/)
  await button(table, 'Run 8').hover()
  await chart.locator('b', { hasText: /^8 KiB$/ }).waitFor()
  for (const name of NAMES) await chart.locator('td', { hasText: name }).waitFor()
  expect(await page.locator('b', { hasText: /^x$/ }).count()).toBe(0)

  for (const [kind, name] of [
    ['Breakdown', /^Bar chart of Energy/],
    ['Layers', /^Bar chart of Latency/],
    ['Heat map', /^Heat map/],
    ['Pareto', /^Plot/],
    ['Lines', /^Plot/],
  ]) {
    await page.getByRole('radiogroup', { name: 'Kind of chart' }).getByText(kind).click()
    await page.getByRole('img', { name }).locator('svg').waitFor()
  }
  await openTab(page, 'Layers')
  await button(page, 'Show the plans').click()
  await expect.poll(() => page.getByRole('img', { name: /^Tiles of/ }).count(), PATIENT).toBe(6)
  expect(await barriers(page)).toEqual([])
  await openTab(page, 'Summary')
  await button(page, 'Save view').click()
  await page.getByLabel('Name', { exact: true }).fill('Kept')
  await page.keyboard.press('Enter')
  await page.getByRole('heading', { name: 'Kept' }).waitFor()

  await button(page, 'Export').click()
  await button(page, 'Edit as a figure').click()
  await page.getByLabel('Caption').fill('By size')
  await page.getByLabel('Label of romanet').fill('ROMANet')
  await button(page, 'Add a copy of the panel').click()
  await choose(page, 'Kind', 'Bars')
  await page.getByText('Page, 7.16 in').click()
  await page.keyboard.press('Control+j')
  await page.getByAltText('Preview of the figure').waitFor()
  expect(await barriers(page)).toEqual([])
  const pdf = await readPdf(await downloaded(page, () => button(page, 'Save PDF').click()))
  expect(pdf).toMatchObject({
    embedsFont: true,
    hasImage: false,
    widthInches: expect.closeTo(7.16),
  })
  expect(pdf.smallestPoints).toBeGreaterThanOrEqual(8)
  for (const words of [...NAMES, 'ROMANet', '(b) By size']) expect(pdf.text).toContain(words)

  await page.keyboard.press('Alt+3')
  await link('Kept').waitFor()
  const { files } = await box.json('figures', 'Command line', '--out', 'figures')
  expect(files).toEqual(['figures/Kept-Latency.pdf', 'figures/methods.bib'])
  expect((await readPdf(readFileSync(box.path(files[0])))).text).toBe(pdf.text)
  expect(faults).toEqual([])
})

test('the example opens in one step, and leads to a PDF by the keyboard alone', async () => {
  const { page, faults } = await start()
  const press = async (name) => {
    const target = button(page, name).first()
    await target.waitFor()
    for (let tabs = 0; !(await target.evaluate((element) => element.matches(':focus'))); tabs++) {
      expect(tabs, `Tabs before ${name}`).toBeLessThan(30)
      await page.keyboard.press('Tab')
    }
    await page.keyboard.press('Enter')
  }
  await button(page, 'Open the example').waitFor()
  expect(await barriers(page)).toEqual([])
  await press('Open the example')
  await page.getByText('Latency over romanet, geometric mean of 3 cases').waitFor()
  await page.getByText('Runs still under way').waitFor({ state: 'detached' })
  await press('Export')
  const pdf = await readPdf(await downloaded(page, () => press('Save PDF')))
  expect(pdf.text).toMatch(/Geomean[^]*autoopt/)

  await page.keyboard.press('Control+k')
  await page.getByRole('textbox', { name: 'Find' }).waitFor()
  await page.keyboard.type('deepopt mobilenet')
  await page.getByRole('dialog').getByText('Five papers on three networks').waitFor()
  await page.keyboard.press('ArrowDown')
  await page.keyboard.press('Enter')
  await openTab(page, 'DRAM')
  await page.getByRole('region', { name: 'Address bits' }).waitFor()
  expect(await barriers(page)).toEqual([])
  await openTab(page, 'Timeline')
  await page.getByRole('img', { name: 'Bar chart of Banks' }).waitFor()
  expect(await barriers(page)).toEqual([])
  expect(faults).toEqual([])
})
