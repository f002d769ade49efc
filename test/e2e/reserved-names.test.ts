import { expect, test } from 'vitest'
import { exportPanels } from '../../src/main/export/export'
import { FORMATS } from '../../src/shared/figure/options'
import { connect } from '../support/api'
import { barriers, button, choose } from '../support/browser'
import { readPdf, sandbox } from '../support/product'
import { testPage } from '../support/test-browser'

const NAMES = ['__proto__', 'constructor', 'toString', 'hasOwnProperty']
const byName = (value) => Object.fromEntries(NAMES.map((name) => [name, value(name)]))

const NETWORK = JSON.stringify({
  name: '__proto__',
  dimensions: byName(() => 8),
  layers: NAMES.map((name) => ({ name, kind: 'matmul', m: name, n: 16, k: 8 })),
})
const FIELDS = {
  name: '__proto__',
  schemes: NAMES.map((name, index) => ({
    name,
    preset: ['romanet', 'smartshuttle', 'dasc', 'drmap'][index],
  })),
  density: { layers: byName(() => 0.5) },
  sweep: {
    'accelerator.name': NAMES.slice(0, 2),
    'density.layers.__proto__': [0.25, 0.75],
  },
}

/** What a chart's library would write to, if it took these names for its own members. */
const listShared = () => [{}.__proto__, Object, {}.toString, {}.hasOwnProperty].flatMap(Object.keys)

test('every kind of chart takes such names in every format, and leaves other objects alone', async () => {
  const { api, finish, projectId } = await connect()
  const { runs, experiment } = await finish(NETWORK, FIELDS)
  expect(Object.keys(experiment.spec.density.layers)).toEqual(NAMES)
  const [sparser, denser] = runs.filter(({ scheme }) => scheme === 'toString')
  expect(sparser.layers[0].metrics.dramBytes).toBeLessThan(denser.layers[0].metrics.dramBytes)

  const ids = runs.map(({ id }) => id)
  const kinds = ['bars', 'stacked', 'layers', 'lines', 'heat', 'scatter']
  const panels = kinds.map((kind) => ({
    source: { runs: ids, plot: { kind, metric: 'energyPj' } },
    edits: { valueLabel: '__proto__', xLabel: 'constructor', caption: 'toString' },
  }))
  const spans = {
    valueLabel: '__proto__',
    xLabel: 'a\n__proto__',
    lanes: NAMES,
    range: [0, 4],
    kinds: NAMES.map((name, lane) => ({ name, color: '#000', spans: [[lane, 0, 1]] })),
  }
  const sheet = { kind: 'figure', columns: 2, panels: [...panels, { source: { figure: spans } }] }
  const write = (format, own = sheet) =>
    api.figures.export({ sheet: own, title: '__proto__', format, dpi: 96 })
  for (const format of FORMATS) expect((await write(format)).size).toBeGreaterThan(0)
  expect(listShared()).toEqual([])
  const { text } = await readPdf(Buffer.from(await (await write('pdf')).arrayBuffer()))
  for (const name of NAMES) expect(text).toContain(name)

  // Each is drawn just as a name of the same letters is.
  const draw = async (names) => {
    const figure = { ...spans, lanes: names, kinds: [{ ...spans.kinds[0], name: names[0] }] }
    const page = { style: 'ieee', columns: 1, plotInches: 2, across: 1 }
    const file = await exportPanels({ panels: [{ figure }], runs: [] }, page, '', 'svg')
    return (await file.text()).replace(/zr\d+-\w+(-\d+)?/g, '')
  }
  expect(await draw(['__proto__'])).toBe(
    (await draw(['_proto___'])).replaceAll('_proto___', '__proto__'),
  )

  const names = byName((name) => `was ${name}`)
  const definition = { kind: 'figure', panels: [{ ...panels[0], edits: { names } }] }
  const { id } = await api.saved.create({ projectId, name: '__proto__', definition })
  const content = await api.projects.export({ projectId })
  const { project } = await api.projects.import({ fileName: 'p.bankwise', content })
  const [copy] = await api.saved.list({ projectId: project.id })
  for (const saved of [copy, await api.saved.get({ id })]) {
    const table = await (await write('csv', saved.definition)).text()
    for (const name of NAMES) expect(table).toContain(`was ${name}`)
  }
})

test('every command and screen takes such names', async () => {
  const box = sandbox()
  box.write('net.yaml', NETWORK)
  box.write('e.yaml', JSON.stringify({ ...FIELDS, workloads: './net.yaml:__proto__=16' }))
  const { runs } = await box.json('run', 'e.yaml', '--project', '__proto__')
  expect(runs[0].layers.map(({ metrics }) => metrics.macs)).toEqual([2048, 1024, 1024, 1024])
  const one = ['__proto__', '--comparison', '1']
  const commands = [
    ['show', '__proto__', '--layers'],
    ['plan', ...one, '__proto__'],
    ['waterfall', ...one, '--from', '__proto__', '--to', 'toString', '--out', 'w.svg'],
    ['bound', ...one, '--scheme', '__proto__', '--out', 'b.svg'],
    ['timeline', ...one, '--scheme', '__proto__', '--out', 't.json'],
    ['export', ...one, '--view', 'layers', '--out', 'l.pdf'],
    ['project', 'verify', '__proto__'],
  ]
  for (const command of commands) {
    const { code, stderr } = await box.cli(...command)
    expect([command[0], code, code ? stderr : '']).toEqual([command[0], 0, ''])
  }

  const { page, faults } = await testPage((await box.serve()).url)
  const open = (path) => page.evaluate((hash) => (globalThis.location.hash = hash), path)
  await open('/experiments/1')
  await page
    .getByRole('img', { name: /^Bar chart/ })
    .getByText('__proto__')
    .first()
    .waitFor()
  await button(page, 'Actions for __proto__').click()
  await page.getByRole('menuitem', { name: 'Rename, tag or annotate' }).click()
  for (const name of NAMES) {
    await page.getByRole('combobox', { name: 'Tags' }).fill(name)
    await page.getByLabel('Name', { exact: true }).focus()
  }
  await button(page, 'Save').click()
  await expect
    .poll(async () => (await box.json('show', '1')).experiment.tags, { timeout: 30_000 })
    .toEqual(NAMES)
  for (const tab of ['Layers', 'Timeline', 'DRAM', 'Settings']) {
    await page.getByRole('tab', { name: tab }).click()
    await page.getByRole('tabpanel', { name: tab }).getByRole('region').first().waitFor()
  }
  await open('/projects/1/compare/1-16')
  await choose(page, 'Baseline', '__proto__')
  expect(await page.getByRole('combobox', { name: 'Baseline' }).inputValue()).toBe('__proto__')
  for (const [kind, name] of [
    ['Breakdown', /^Bar chart of Energy/],
    ['Pareto', /^Plot/],
    ['Layers', /^Bar chart/],
    ['Heat map', /^Heat map/],
    ['Lines', /^Plot/],
  ]) {
    await page.getByRole('radiogroup', { name: 'Kind of chart' }).getByText(kind).click()
    await page.getByRole('img', { name }).first().getByText('__proto__').first().waitFor()
  }
  expect(await barriers(page)).toEqual([])
  expect([await page.evaluate(listShared), faults]).toEqual([[], []])
})
