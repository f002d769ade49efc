import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { openTab } from '../support/browser'
import { testPage } from '../support/test-browser'
import { readPdf, sandbox } from '../support/product'
import { referencePath, referenceTest } from '../support/shared'

const NETWORK = `name: small
layers:
  - { name: first, kind: conv, input: { height: 56, width: 56, channels: 32 }, filters: 64, kernel: 3, padding: 1 }
  - { name: pool, kind: pool, kernel: 2, stride: 2 }
  - { name: last, kind: fc, filters: 32 }
`

async function searched(...flags) {
  const box = sandbox()
  box.write('small.yaml', NETWORK)
  const { runs } = await box.json(
    'compare',
    'small.yaml',
    '--schemes',
    'best',
    '--name',
    'e',
    ...flags,
  )
  return { box, run: runs[0] }
}

test('the plans and the mapping of best are taken away, edited, and run again', async () => {
  const { box, run } = await searched('--jobs', '2')
  const alone = await searched('--jobs', '1')
  expect(alone.run).toEqual(run)
  await box.json('export', 'e', '--out', 'plans.json')
  expect((await box.cli('export', 'e', '--out', 'found.map')).stderr).toMatch(
    /Ramulator 1 reads a .map file only for DDR3/,
  )
  await box.json('export', 'e', '--out', 'found.sv')
  expect(readFileSync(box.path('found.sv'), 'utf8')).toMatch(
    /module bankwise_mapping.*assign row\[14\]/s,
  )

  const text = readFileSync(box.path('plans.json'), 'utf8')
  box.write(
    'edited.json',
    text.replace('"best plans"', '"edited"').replace(/"rows":\d+/, '"rows":3'),
  )
  box.write(
    'again.yaml',
    `workloads: small.yaml\nschemes: [plans.json, edited.json, ${JSON.stringify({ ...JSON.parse(text), name: 'mapped', mapping: 'found.map' })}]`,
  )
  const [same, edited, mapped] = (await box.json('run', 'again.yaml')).runs
  expect([same.metrics, mapped.metrics]).toEqual([run.metrics, run.metrics])
  expect(edited.layers[0].plan.tile.rows).toBe(3)

  box.write('broken.json', text.replace('"halo":"slide"', '"halo":"slid"'))
  expect(await box.cli('compare', 'small.yaml', '--schemes', 'broken.json')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/broken.json:6.*Did you mean "slide"/),
  })
})

test('the gap to the bound, the roofline and the waterfall explain a search', async () => {
  const { box, run } = await searched('--objective', 'latency')
  const { total, layers } = await box.json('bound', 'e', '--out', 'roof.pdf')
  expect(total.objectives.latency).toMatchObject({
    value: run.metrics.latencyUs,
    bound: expect.closeTo(run.search.bound, 9),
  })
  expect(layers.map(({ limit }) => limit)).toEqual(['compute', null, 'bandwidth'])
  expect((await readPdf(readFileSync(box.path('roof.pdf')))).text).toMatch(/Compute binds/)
  const { from, steps } = await box.json('waterfall', 'e')
  expect(from).toBe(run.search.runnerUp.name)
  expect([steps[0], steps.at(-1)].map(({ metrics }) => metrics.latencyUs)).toEqual([
    run.search.runnerUp.value,
    run.metrics.latencyUs,
  ])
  const [timeline] = (await box.json('timeline', 'e')).timelines
  expect(timeline.latencyNs).toBeCloseTo(1000 * run.metrics.latencyUs, 3)
})

/** Two streams that the usual mappings put in one bank. */
const clash = (bit) =>
  Array.from(
    { length: 3000 },
    (_, at) => `0x${((at % 2) * 2 ** bit + 64 * (at >> 1)).toString(16)} R\n`,
  ).join('')

test('one mapping is found for a set of traces, and gains on the part that it did not see', async () => {
  const box = sandbox()
  const traces = [25, 29].map((bit) => box.write(`${bit}.trace`, clash(bit)))
  const dram = ['--set', 'dram.scheduler=fcfs']
  const { search, workloads } = await box.json(
    'search-mapping',
    ...traces,
    ...dram,
    '--out',
    'set.map',
  )
  expect(search.finalists[0].name).toBe('searched mapping')
  expect(search.unseen.gain).toBeGreaterThan(0.2)
  const { cycles } = await box.json(
    'dram',
    traces[1],
    '--device',
    'DDR4-2400R-4Gb-x8',
    '--scheduler',
    'fcfs',
    '--mapping',
    'set.map',
  )
  expect(cycles).toBe(workloads[1].metrics.dramCycles)
  expect(await box.cli('search-mapping', 'alexnet')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/is a network/),
  })
})

referenceTest('on a SPEC trace, best is no worse than any fixed mapping or dream', async () => {
  const schemes = 'best,rbc,brc,xor,minimalist,bit-reversal,dream'
  const { runs } = await sandbox().json(
    'compare',
    referencePath('dram/traces/spec-hmmer.trace.gz'),
    '--schemes',
    schemes,
    '--effort',
    'quick',
  )
  const cycles = runs.map(({ metrics }) => metrics.dramCycles)
  expect(cycles[0]).toBe(Math.min(...cycles))
  expect(runs[0].notes[1]).toMatch(/The search saw the first two thirds/)
})

test('the workbench shows the finalists and the roofline, and saves the plans', async () => {
  const { box } = await searched()
  const { page, faults } = await testPage((await box.serve()).url)
  await page.getByRole('link', { name: /^e\b/ }).first().click()
  const search = page.getByRole('region', { name: 'The search of best' })
  await search.getByRole('row', { name: /^rolling/ }).waitFor()
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    search.getByRole('button', { name: 'Plans' }).click(),
  ])
  expect(JSON.parse(readFileSync(await download.path(), 'utf8')).planner.layers).toHaveLength(3)
  await openTab(page, 'Layers')
  const bounds = page.getByRole('region', { name: 'Distance from the limit' })
  await bounds.getByRole('img', { name: 'Plot of MACs a cycle' }).waitFor()
  expect(await bounds.getByRole('row', { name: /^last/ }).innerText()).toMatch(/%\s+bandwidth/)
  await openTab(page, 'Summary')
  await page.getByRole('button', { name: 'Change one part at a time' }).click()
  await page.getByRole('row', { name: /^planner best/ }).waitFor()
  expect(faults).toEqual([])
})
