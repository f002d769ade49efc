import { readFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { assignLooks } from '../../src/shared/figure/palette'
import { button, createProject, dropFile, openTab } from '../support/browser'
import { testPage } from '../support/test-browser'
import { onnxModel } from '../support/onnx'
import { readPdf, sandbox, SLOW_NETWORK, TINY_NETWORK } from '../support/product'
import { CONV_TABLE, SCALESIM_CONFIG, TRANSFORMER } from '../support/samples'
import { referencePath, referenceTest } from '../support/shared'

const macsRow = (page) => page.getByRole('row', { name: /^MACs/ }).innerText()

referenceTest('from a dropped ONNX file to a saved PDF, and back after a restart', async () => {
  const box = sandbox()
  const first = await box.serve()
  const { page, faults } = await testPage(first.url)
  await createProject(page, 'My paper')
  await dropFile(page, referencePath('networks/onnx/resnet18.onnx'))
  await page.getByText('1,814,073,344').waitFor()
  await page.getByLabel('Experiment name').fill('First look')
  await button(page, 'Run').click()
  await expect.poll(() => macsRow(page)).toMatch(/1,814,073,344\s+1,814,073,344/)
  await openTab(page, 'Layers')
  await expect
    .poll(() => page.getByRole('region', { name: 'Layers' }).locator('tbody tr').count())
    .toBe(31)

  await openTab(page, 'Summary')
  const totals = page.getByRole('region', { name: 'Totals' })
  await button(page, 'DRAM energy').click()
  await totals.getByText('DRAM energy (mJ)').waitFor()
  await button(totals, 'Export').click()
  await page.getByAltText('Preview of the figure').waitFor()
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    button(page, 'Save PDF').click(),
  ])
  expect(download.suggestedFilename()).toBe('First-look-dramEnergyPj-totals.pdf')
  const pdf = await readPdf(readFileSync(await download.path()))
  expect(pdf).toMatchObject({ widthInches: 3.5, embedsFont: true, hasImage: false })
  expect(pdf.text).toMatch(/DRAM energy \(mJ\)/)
  expect(faults).toEqual([])

  await first.stop()
  await page.getByText('Bankwise has stopped').waitFor()
  const second = await testPage((await box.serve()).url)
  await second.page.getByRole('heading', { name: 'My paper' }).waitFor()
  await second.page.getByRole('main').getByRole('link', { name: 'First look' }).click()
  expect(await macsRow(second.page)).toMatch(/1,814,073,344\s+1,814,073,344/)
  expect(second.faults).toEqual([])
})

test('the workbench can be used while a run goes on, and cancels it', async () => {
  const box = sandbox()
  const { page, faults } = await testPage((await box.serve()).url)
  await createProject(page, 'Busy')
  await dropFile(page, box.write('slow.yaml', SLOW_NETWORK))
  await page.getByText('Layers with MACs').waitFor()
  await button(page, 'Run').click()
  const bar = page.getByRole('progressbar', { name: 'Progress of romanet' })
  await expect.poll(async () => Number(await bar.getAttribute('aria-valuenow'))).toBeGreaterThan(0)

  await page.getByRole('link', { name: 'New project' }).click()
  await createProject(page, 'Meanwhile')
  await dropFile(page, box.write('tiny.yaml', TINY_NETWORK))
  await page.getByText('34,784').waitFor()

  await page.getByRole('link', { name: /^slow:/ }).click()
  await button(page, 'Cancel').click()
  await button(page, 'Resume').waitFor()
  await expect.poll(() => page.getByText('cancelled').count()).toBe(2)
  expect(faults).toEqual([])
})

test('a broken file and a buffer too small get their cause, and the form keeps its values', async () => {
  const box = sandbox()
  const { page } = await testPage((await box.serve()).url)
  await createProject(page, 'Faults')
  await dropFile(page, box.write('broken.onnx', Buffer.from([8, 7, 0x3a, 0x7f])))
  await page.getByText(/broken.onnx .* cut short or damaged/).waitFor()
  await dropFile(page, box.write('typo.yaml', TINY_NETWORK.replace('kernel', 'kernal')))
  await page.getByText(/typo.yaml:3: .*Did you mean "kernel"/).waitFor()

  await page.getByRole('combobox', { name: 'Or choose a workload' }).click()
  await page.getByRole('option', { name: 'mobilenet', exact: true }).click()
  await page.getByRole('checkbox', { name: 'smartshuttle', exact: true }).click()
  await page.getByLabel('Weight buffer, KiB').fill('0.004')
  await button(page, 'Run').click()
  await page.getByText(/weight buffer needs 9 bytes and has 4 available/).waitFor()
  await page.getByLabel('Weight buffer, KiB').fill('64')
  await button(page, 'Run').click()
  expect(await macsRow(page)).toMatch(/^MACs\s+568,740,352$/)
  await openTab(page, 'Settings')
  await page.getByText('64 KiB weights').waitFor()
})

test("the CLI's experiments appear, and their names stay text", async () => {
  const box = sandbox()
  const name = '<img src=x onerror=alert(1)>'
  box.write('tiny.yaml', TINY_NETWORK)
  box.write(
    'x.yaml',
    JSON.stringify({
      name: '<b>x</b>',
      workloads: ['tiny.yaml'],
      schemes: [{ name, planner: 'romanet' }],
    }),
  )
  await box.json('run', 'x.yaml')
  const { page, faults } = await testPage((await box.serve()).url)
  await page.getByRole('main').getByRole('link', { name: '<b>x</b>' }).click()
  const totals = page.getByRole('region', { name: 'Totals' })
  await totals
    .locator(`path[fill="${assignLooks([{ scheme: name, schemeNumber: 1 }]).get(name).color}"]`)
    .first()
    .hover()
  await totals.locator('td', { hasText: name }).waitFor()
  expect(await page.getByRole('main').locator('img').count()).toBe(0)
  expect(faults).toEqual([])
})

test('a dropped trace is compared under two mappings', async () => {
  const box = sandbox()
  const { page, faults } = await testPage((await box.serve()).url)
  await createProject(page, 'Traces')
  await dropFile(page, box.write('junk.trace', '0x40 R\njunk\n'))
  await page.getByText(/junk.trace:2: /).waitFor()
  await dropFile(page, box.write('mine.trace.gz', gzipSync('0x40 R\n0x20000 W\n0x80 R\n')))
  await page.getByText('A Ramulator memory trace. Reads: 2. Writes: 1.').waitFor()
  for (const name of ['romanet', 'smartshuttle', 'rbc', 'brc'])
    await page.getByRole('checkbox', { name, exact: true }).click()
  await button(page, 'Run').click()
  await expect
    .poll(() => page.getByRole('row', { name: /^DRAM reads/ }).innerText())
    .toMatch(/128 B\s+128 B/)
  await page.getByRole('region', { name: 'Totals' }).getByText('DRAM cycles').waitFor()
  await page.getByRole('region', { name: 'Where the gain comes from' }).waitFor()
  await openTab(page, 'Layers')
  await page.getByText('A trace or a pattern has no layers.').waitFor()
  expect(faults).toEqual([])
})

test('a dropped model asks for its open sizes, and shows its layers and what was skipped', async () => {
  const box = sandbox()
  const { page, faults } = await testPage((await box.serve()).url)
  await createProject(page, 'Models')
  const model = onnxModel({ ...TRANSFORMER, inputs: { x: ['N', 3, 'side', 'side'] } })
  await dropFile(page, box.write('vit.onnx', model))
  await page.getByText('Needs a size').waitFor()
  expect(await button(page, 'Run').isDisabled()).toBe(true)
  await page.getByLabel('side', { exact: true }).fill('8')
  await page.keyboard.press('Enter')
  expect(await page.getByRole('row', { name: /^scores/ }).innerText()).toMatch(
    /matmul g2\s+5×1×8\s+5×1×10\s+200\s+130 B\s+5 \/ 5 \/ 4/,
  )
  await page.getByText('Its open dimensions are taken as N=1, side=8.').waitFor()
  await page.getByRole('tab', { name: 'Skipped nodes (20)' }).click()
  await page.getByRole('row', { name: /^soft Softmax folded/ }).waitFor()

  await page.getByRole('combobox', { name: 'Or choose a workload' }).click()
  await page.getByRole('option', { name: 'llama' }).click()
  await page.getByLabel('decode').fill('4')
  await page.keyboard.press('Enter')
  await page.getByRole('tab', { name: `Layers (${5 * 193})` }).waitFor()
  await button(page, '3').click()
  await page.getByRole('row', { name: /^decode.4\/token\/logits/ }).waitFor()
  expect(faults).toEqual([])
})

test("a table is edited as YAML, with a fault on its line, and runs on SCALE-Sim's hardware", async () => {
  const box = sandbox()
  const { page, faults } = await testPage((await box.serve()).url)
  await createProject(page, 'Tables')
  await dropFile(page, box.write('table.csv', CONV_TABLE))
  const [saved] = await Promise.all([
    page.waitForEvent('download'),
    button(page, 'Save as YAML').click(),
  ])
  expect(saved.suggestedFilename()).toBe('table.yaml')
  const text = readFileSync(await saved.path(), 'utf8')

  await button(page, 'Edit as YAML').click()
  const editor = page.getByRole('textbox', { name: 'Network as YAML' })
  await editor.fill(text.replace('filters: 10', 'filter: 20'))
  await page.getByText(/^Line 8: .*Did you mean "filters"/).waitFor()
  await expect
    .poll(async () => (await page.locator('.cm-lintRange-error').allInnerTexts()).join(''))
    .toMatch(/^\s*- \{name: Head/)
  expect(await button(page, 'Use this network').isDisabled()).toBe(true)
  await page.keyboard.press('Escape')
  await editor.fill(text.replace('filters: 10', 'filters: 20'))
  await page.getByText(/^MACs: 156,256 /).waitFor()
  await button(page, 'Use this network').click()
  await page.getByRole('row', { name: /^Head .*33,280/ }).waitFor()

  await page.getByLabel('Accelerator file').setInputFiles(box.write('small.cfg', SCALESIM_CONFIG))
  await page.getByText('Its fields are part of this experiment.').waitFor()
  await button(page, 'Run').click()
  await expect.poll(() => macsRow(page)).toMatch(/156,256\s+156,256/)
  await openTab(page, 'Settings')
  await page.getByText('96 KiB weights').waitFor()
  expect(faults).toEqual([])
})
