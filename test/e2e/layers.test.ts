import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { formatValue } from '../../src/shared/text/units'
import { barriers, button, choose, openTab } from '../support/browser'
import { sandbox } from '../support/product'
import { testPage } from '../support/test-browser'

const NETWORK = `name: net
layers:
  - { name: first, kind: conv, input: { height: 32, width: 32, channels: 3 }, filters: 32, kernel: 3, padding: 1 }
  - { name: pool, kind: pool, kernel: 2, stride: 2 }
  - { name: second, kind: conv, filters: 48, kernel: 3, padding: 1 }
`

async function compare(box, name, schemes, ...flags) {
  box.write('net.yaml', NETWORK)
  return (await box.json('compare', 'net.yaml', '--schemes', schemes, '--name', name, ...flags))
    .runs
}

const readRow = (within, name) =>
  within.getByRole('row', { name }).first().getByRole('cell').allTextContents()

test('at a batch over 1, every command that looks into a run says so', async () => {
  const box = sandbox()
  const flags = ['--set', 'accelerator.batch=4', '--effort', 'quick']
  const runs = await compare(box, 'e', 'best,rolling', ...flags)
  for (const [args, ...texts] of [
    [['waterfall', 'e', '--out', 'w.svg'], /Energy × latency per batch of 4/],
    [['bound', 'e'], /latency per batch of 4 +Lower bound per batch of 4/],
    [['timeline', 'e', '--out', 't.json'], /best per batch of 4 +rolling per batch of 4/],
    [['plan', 'e', 'first'], /Steps and elements are per batch of 4/],
    [['banks', 'e', 'first'], /Cycles per batch of 4/, /Channels padded to whole words +\+/],
    [['export', 'e', '--view', 'layers', '--out', 'l.svg']],
    [
      ['show', 'e', '--layers', '--all'],
      /Finalist .* per batch of 4/,
      /rolling per batch of 4 +Tile/,
    ],
  ]) {
    const { stdout } = await box.cli(...args)
    for (const text of texts) expect(stdout).toMatch(text)
  }
  for (const file of ['w.svg', 'l.svg', 't.json'])
    expect(readFileSync(box.path(file), 'utf8')).toMatch(/batch of 4/)
  const { batch, total } = await box.json('bound', 'e')
  expect([batch, total.objectives.latency.value]).toEqual([4, runs[0].metrics.latencyUs])
})

test('the table of layers sorts by a difference, and opens two plans that are paired by name', async () => {
  const box = sandbox()
  const [romanet, , autoopt] = await compare(box, 'whole', 'romanet,rolling,autoopt')
  const [alone] = await compare(box, 'alone', 'romanet', '--set', 'isolate=[conv]')
  const { page, faults } = await testPage((await box.serve()).url)
  await page
    .getByRole('link', { name: /^whole\b/ })
    .first()
    .click()
  await openTab(page, 'Layers')
  const layers = page.getByRole('region', { name: 'Layers' })
  await choose(page, 'Scheme of the difference', 'autoopt')
  await choose(page, 'Baseline of the difference', 'romanet')
  const sort = button(layers, '% of romanet, autoopt minus romanet')
  await sort.click()
  const names = () => layers.locator('tbody td:nth-child(2)').allTextContents()
  await expect.poll(names).toEqual(['pool', 'first', 'second'])
  // The pooling reads 32 x 32 x 32 elements and writes a quarter as many, unless it is fused.
  expect((await readRow(layers, /^2 pool/)).slice(4, 6)).toEqual(['-40,960', '-100.0%'])
  await sort.click()
  await expect.poll(names).toEqual(['second', 'first', 'pool'])
  expect(await layers.locator('[aria-sort=descending]').innerText()).toMatch(/^% of romanet/)

  await button(layers, 'first').click()
  const dialog = page.getByRole('dialog', { name: 'Two plans side by side' })
  await dialog.getByText('first, and pool fused into it').waitFor()
  for (const [row, key, unit] of [
    [/^Latency/, 'latencyUs', 'µs'],
    [/^Energy/, 'energyPj', 'pJ'],
  ]) {
    expect(await readRow(dialog, row)).toEqual(
      [autoopt, romanet].map((run) => formatValue(run.layers[0].metrics[key], unit)),
    )
  }
  expect(await barriers(page)).toEqual([])
  await button(dialog, 'Close').click()

  await page.goto(
    page.url().replace(/#.*/, `#/projects/1/compare/${romanet.id},${alone.id}/layers`),
  )
  await button(page, 'Show the plans').click()
  const plans = page.getByRole('region', { name: 'Two plans side by side' })
  await choose(page, 'Layer', 'second')
  await expect.poll(() => readRow(plans, /^Layer/)).toEqual(['second', 'second'])
  expect(await readRow(plans, /^Size, output/)).toEqual(['16 × 16 × 48', '16 × 16 × 48'])
  await choose(page, 'Layer', 'pool (left only)')
  await expect.poll(() => readRow(plans, /^Layer/)).toEqual(['pool', 'Not in this run'])
  expect(faults).toEqual([])
})
