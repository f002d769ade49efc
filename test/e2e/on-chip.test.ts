import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { groupBy } from '../../src/sim/base/group-by'
import { sum } from '../../src/sim/base/math'
import { openTab } from '../support/browser'
import { testPage } from '../support/test-browser'
import { readPdf, sandbox } from '../support/product'

const BLOCK = `name: block
layers:
  - { name: '=first', kind: conv, input: { height: 112, width: 112, channels: 48 }, filters: 64, kernel: 3, padding: 1 }
  - { name: pool, kind: pool, kernel: 2, stride: 2 }
  - { name: second, kind: conv, filters: 64, kernel: 3, padding: 1 }
  - { name: sum, kind: add, input: [second, pool] }
`

async function compared(...flags) {
  const box = sandbox()
  box.write('block.yaml', BLOCK)
  const { runs } = await box.json(
    'compare',
    'block.yaml',
    '--schemes',
    'rolling,autoopt,romanet',
    '--name',
    'e',
    ...flags,
  )
  return { box, runs }
}

test("a timeline adds up to the run's latency, and Perfetto's file has no slices that overlap", async () => {
  const { box, runs } = await compared()
  const { timelines } = await box.json('timeline', 'e', '--out', 't.json')
  const { traceEvents } = JSON.parse(readFileSync(box.path('t.json'), 'utf8'))
  runs.forEach(({ scheme, metrics }, index) => {
    const { totalsNs, latencyNs } = timelines[index]
    expect(latencyNs).toBeCloseTo(1000 * metrics.latencyUs, 3)
    expect(totalsNs.Compute).toBeCloseTo(metrics.computeCycles, 3)
    expect(totalsNs.Compute + totalsNs['Fill the array'] + totalsNs.Stall).toBeCloseTo(latencyNs, 3)
    expect(
      traceEvents.find(({ name, pid }) => name === 'process_name' && pid === index + 1).args.name,
    ).toBe(scheme)
  })
  const { totalsNs } = timelines[2]
  expect(totalsNs.Stall).toBeCloseTo(runs[2].metrics.dramCycles / 1.2, 3)
  const threads = groupBy(
    traceEvents.filter(({ ph }) => ph === 'X'),
    ({ tid }) => tid,
  )
  expect(threads.size).toBe(12)
  for (const whole of [Math.trunc, Math.round]) {
    for (const slices of threads.values()) {
      const spans = slices
        .map(({ ts, dur }) => [whole(1000 * ts), whole(1000 * ts) + whole(1000 * dur)])
        .sort(([a], [b]) => a - b)
      expect(spans.filter(([start], at) => at > 0 && start < spans[at - 1][1])).toEqual([])
    }
  }
  const [one] = (await box.json('timeline', 'e', 'second', '--scheme', 'rolling')).timelines
  expect(one.latencyNs).toBeCloseTo(1000 * runs[0].layers[2].metrics.latencyUs, 3)
})

test('the banks are listed, drawn and simulated, and their trace runs on the engine', async () => {
  const { box, runs } = await compared()
  const { splits } = await box.json('banks', 'e')
  expect(splits).toMatchObject([
    { scheme: 'rolling', unit: 'bank', count: 16 },
    { scheme: 'autoopt', unit: 'subBlock', count: 8 },
  ])
  expect(splits[0].layers.map(({ taken }) => taken && sum(Object.values(taken)))).toEqual([
    16,
    null,
    16,
    null,
  ])
  await box.json('banks', 'e', '--scheme', 'autoopt', '--out', 'split.pdf')
  expect((await readPdf(readFileSync(box.path('split.pdf')))).text).toMatch(/Sub-blocks/)

  const report = await box.json('banks', 'e', 'second', '--trace', 'second.trace')
  expect(report).toMatchObject({
    buffers: 'rolling',
    violations: 0,
    steps: runs[0].layers[2].metrics.computeCycles,
  })
  const { reads, writes } = await box.json('dram', 'second.trace', '--device', 'DDR4-2400R-4Gb-x8')
  expect([reads, writes]).toEqual([report.fills / 2, report.outputWords / 2])
  const serial = await box.json(
    'banks',
    'e',
    'second',
    '--buffers',
    'serial',
    '--cycles-per-word',
    '2',
  )
  expect(serial.cycles / (serial.steps + 2 * serial.fills)).toBeCloseTo(1, 3)
})

test("the generators' programs are a table of numbers, whose outputs are written once each", async () => {
  const { box } = await compared()
  await box.json('programs', 'e', '--out', 'p.csv')
  const [header, ...lines] = readFileSync(box.path('p.csv'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','))
  const rows = lines.map((line) => Object.fromEntries(header.map((key, at) => [key, line[at]])))
  expect(
    lines.flatMap((line) => line.slice(0, -3)).filter((value) => !/^\d+$/.test(value)),
  ).toEqual([])
  expect([
    ...new Set(rows.map(({ name, operation, generator }) => `${name} ${operation} ${generator}`)),
  ]).toEqual([
    ...['I', 'W', 'O'].map((letter) => `'=first CONVPOOL DAC-${letter}`),
    ...['I', 'W', 'X', 'O'].map((letter) => `second CONVRES DAC-${letter}`),
  ])
  const stores = rows.filter(({ layer, generator }) => layer === '3' && generator === 'DAC-O')
  expect(sum(stores.map((row) => row.outputColumnCount * row.channelCount))).toBe(56 * 64)
})

test('what cannot be shown is refused with its cause', async () => {
  const { box } = await compared('--set', 'dram.model=counter')
  for (const [args, message] of [
    [['timeline', 'e'], /counter nothing is timed/],
    [['timeline', 'e', '--out', 't.pdf'], /must end in .json/],
    [['banks', 'e', 'pool'], /rolling planned.*"pool" is not such a one/],
    [['banks', 'e', '--scheme', 'romanet'], /splits the SRAM anew/],
    [['banks', 'e', '--out', 'b.pdf'], /Choose it with --scheme: rolling, autoopt/],
    [
      ['programs', 'e', '--scheme', 'rolling', '--out', 'p.csv'],
      /needs a finished run with the planner autoopt/,
    ],
  ])
    expect(await box.cli(...args)).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(message),
    })
})

test('the workbench zooms into a timeline, and shows the split and the occupancy of the banks', async () => {
  const { box } = await compared()
  const { page, faults } = await testPage((await box.serve()).url)
  await page.getByRole('link', { name: /^e\b/ }).first().click()
  const timeline = page.getByRole('region', { name: 'Timeline' })
  await openTab(page, 'Timeline')
  const shares = timeline.getByRole('list', { name: 'Shares of the time shown' })
  await expect.poll(() => shares.innerText()).toMatch(/Load inputs.*Compute.*Stall.*Store outputs/s)
  const all = await shares.innerText()
  await timeline.getByRole('button', { name: 'Zoom in' }).click()
  await expect.poll(() => shares.innerText()).not.toBe(all)
  await timeline.getByRole('button', { name: 'Show all' }).click()
  await expect.poll(() => shares.innerText()).toBe(all)
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    timeline.getByRole('button', { name: 'For Perfetto' }).click(),
  ])
  expect(JSON.parse(readFileSync(await download.path(), 'utf8')).traceEvents[0].args.name).toBe(
    'rolling',
  )

  const banks = page.getByRole('region', { name: 'Split of the SRAM' })
  await banks.getByRole('img', { name: 'Bar chart of Banks' }).waitFor()
  await banks.getByRole('button', { name: 'Simulate cycle by cycle' }).click()
  await banks.getByRole('img', { name: 'Occupancy of each bank over time' }).waitFor()
  expect(await banks.getByRole('row', { name: /Faults found/ }).innerText()).toMatch(/\s0$/)
  await openTab(page, 'Layers')
  await page.getByRole('button', { name: /plan of sum under autoopt/ }).click()
  await page.getByText('add, done by second').waitFor()
  expect(faults).toEqual([])
})
