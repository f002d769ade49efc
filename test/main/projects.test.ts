import { execFileSync, spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { gunzipSync } from 'node:zlib'
import { unzipSync } from 'fflate'
import { expect, test } from 'vitest'
import { DEVICES } from '../../src/sim/dram/standards/device'
import { connect } from '../support/api'
import { readPdf, sandbox, TINY_NETWORK } from '../support/product'

const NAMES = ['=1+1', '<b>x</b>', 'a_b & 5%', String.raw`[\input{x}] #$^~`]

async function withFigure() {
  const connected = await connect()
  const { api, projectId, finish } = connected
  const schemes = NAMES.map((name, index) => ({
    name,
    preset: ['dream', 'dasc', 'rolling', 'autoopt'][index],
  }))
  const { id, runs } = await finish(TINY_NETWORK, {
    schemes,
    sweep: { 'accelerator.batch': [1, 2] },
  })
  const source = (plot) => ({
    runs: runs.map((run) => run.id),
    plot: { metric: 'latencyUs', ...plot },
  })
  const panels = ['bars', 'heat', 'lines'].map((kind) => ({
    source: source({ kind }),
    edits: { caption: NAMES[1] },
  }))
  const figure = await api.saved.create({
    projectId,
    name: 'My figure',
    definition: { kind: 'figure', columns: 2, across: 2, panels },
  })
  return { ...connected, id, runs, figure }
}

async function filesOf(api, projectId) {
  const zip = unzipSync(
    new Uint8Array(await (await api.figures.exportAll({ projectId })).arrayBuffer()),
  )
  return Object.fromEntries(Object.entries(zip).map(([name, bytes]) => [name, Buffer.from(bytes)]))
}

test('names stay text in every export, and the exports compile in LaTeX', async (context) => {
  const { api, projectId } = await withFigure()
  const files = await filesOf(api, projectId)
  expect(String(files['My-figure.csv'])).toMatch(/^Batch,'=1\+1: Latency[^]*\n'=1\+1,/)
  expect(String(files['My-figure.svg'])).not.toContain('<b>')
  const { text } = await readPdf(files['My-figure.pdf'])
  for (const name of NAMES) expect(text).toContain(name)

  if (spawnSync('pdflatex', ['--version']).error && !process.env.CI) context.skip('needs pdflatex')
  const box = sandbox()
  for (const [name, content] of Object.entries(files)) box.write(name, content)
  box.write(
    'paper.tex',
    String.raw`\documentclass{article}\usepackage{booktabs,graphicx}\begin{document}\small
      \input{My-figure}\par\includegraphics[width=3in]{My-figure.pdf}\nocite{*}\bibliographystyle{plain}\bibliography{methods}\end{document}`,
  )
  const run = (...command) =>
    execFileSync(command[0], command.slice(1), { cwd: box.path(''), encoding: 'utf8' })
  run('pdflatex', '-halt-on-error', 'paper')
  expect(run('bibtex', 'paper')).not.toMatch(/warning/i)
  run('pdflatex', '-halt-on-error', 'paper')
  const paper = (await readPdf(readFileSync(box.path('paper.pdf')))).text
  expect(paper).toMatch(/=1\+1 <b>x<\/b> a.b & 5% \[\\input\{x\}\] #\$/)
  for (const method of ['DReAM', 'DASC', 'Rolling Data', 'ETRI']) expect(paper).toContain(method)
})

test('a figure is redrawn from its runs in a copy of its project, and in an imported one', async () => {
  const { api, projectId, id, figure } = await withFigure()
  const labels = { notes: 'Why', tags: ['a', 'b'] }
  await api.experiments.update({ ...id, changes: { ...labels, state: 'deleted' } })
  await api.projects.update({ projectId, changes: labels })
  // The figure keeps its experiment.
  expect(await api.projects.emptyTrash()).toBe(1)
  const numbers = async (from, project, { definition }) => {
    expect(await from.experiments.list({ projectId: project.id, state: 'deleted' })).toMatchObject([
      labels,
    ])
    return (await from.figures.export({ sheet: definition, title: '', format: 'csv' })).text()
  }
  const expected = await numbers(api, { id: projectId }, figure)
  const other = await connect()
  await other.finish(TINY_NETWORK)
  const imported = await other.api.projects.import({
    fileName: 'p',
    content: await api.projects.export({ projectId }),
  })
  const copy = await api.projects.duplicate({ projectId })
  await expect(
    api.saved.create({ projectId: copy.id, name: 'x', definition: figure.definition }),
  ).rejects.toThrow(/not in this project/)

  await api.projects.update({ projectId, changes: { state: 'deleted' } })
  await api.projects.emptyTrash()
  await expect(api.runs.get({ runs: ['1'] })).rejects.toThrow('There is no run 1.')
  for (const [from, project] of [
    [api, copy],
    [other.api, imported.project],
  ]) {
    expect(project).toMatchObject(labels)
    expect(
      await numbers(from, project, (await from.saved.list({ projectId: project.id }))[0]),
    ).toBe(expected)
  }
})

test('a deleted project frees its name, and comes back under another if that was taken', async () => {
  const { api, projectId, finish } = await connect()
  await finish(TINY_NETWORK)
  await api.projects.update({ projectId, changes: { state: 'deleted' } })
  expect([await api.projects.list(), await api.experiments.list()]).toEqual([[], []])
  await api.projects.create({ name: 'tests' })
  await api.projects.update({ projectId, changes: { state: 'active' } })
  expect((await api.projects.list()).map(({ name }) => name)).toEqual(['tests', 'Tests (2)'])
  await expect(api.projects.update({ projectId, changes: { name: 'TESTS' } })).rejects.toThrow(
    /exists/,
  )
  expect(await api.experiments.list()).toHaveLength(1)
})

test("an experiment names a device of the library, and a scheme's number is the same in all", async () => {
  const { api, finish } = await connect()
  const item = { ...DEVICES.get('DDR4-2400R-4Gb-x8'), name: 'Slow', tCkNs: 2 }
  await api.library.add({ kind: 'devices', item })
  await expect(api.library.add({ kind: 'devices', item })).rejects.toThrow(/is taken/)
  const own = (name) => ({ name, planner: 'romanet' })
  const first = await finish(TINY_NETWORK, { schemes: [own('a'), own('b')], dram: 'slow' })
  const second = await finish(TINY_NETWORK, { schemes: ['dasc', own('b')] })
  expect(first.runs[0].settings.dram.device).toMatchObject({ name: 'Slow', tCkNs: 2 })
  expect([first, second].map(({ runs }) => runs.map(({ schemeNumber }) => schemeNumber))).toEqual([
    [1, 2],
    [null, 2],
  ])
})

/** A project with a mask, an accelerator and a device of the library, and a figure that holds its own numbers. */
async function fillWithOwnItems({ api, projectId, finish }) {
  const mask = await api.workloads.importMask({
    file: 'c1.npy',
    dims: [8, 1, 3, 3],
    bits: Buffer.alloc(9, 0b101).toString('base64'),
  })
  const [preset] = (await api.catalog()).accelerators
  await api.library.add({ kind: 'accelerators', item: { ...preset, name: 'Own' } })
  const device = { ...DEVICES.get('DDR4-2400R-4Gb-x8'), name: 'Slow', tCkNs: 2 }
  await api.library.add({ kind: 'devices', item: device })
  await finish(TINY_NETWORK, {
    schemes: ['dasc'],
    accelerator: 'Own',
    dram: 'Slow',
    density: { layers: { c1: { weights: mask } } },
  })
  const labels = { valueLabel: 'v', xLabel: 'x', yLabel: 'y' }
  const figure = { ...labels, columns: ['a', 'b'], rows: ['c'], cells: [[1, null]] }
  const definition = { kind: 'figure', panels: [{ source: { figure } }] }
  await api.saved.create({ projectId, name: 'Fixed', definition })
}

test('masks, own accelerators and devices, and figures with their own numbers are imported unchanged', async () => {
  const own = await connect()
  await fillWithOwnItems(own)
  const readRecords = async (blob) =>
    String(gunzipSync(await blob.bytes()))
      .trim()
      .split('\n')
      .filter((line) => /^\{"type":"(mask|accelerator|device|saved)"/.test(line))
  const content = await own.api.projects.export({ projectId: own.projectId })
  const { api } = await connect()
  const { project } = await api.projects.import({ fileName: 'p', content })
  const records = await readRecords(content)
  expect(records).toHaveLength(4)
  expect(await readRecords(await api.projects.export({ projectId: project.id }))).toEqual(records)
})
