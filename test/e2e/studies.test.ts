import { mkdirSync, readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { STUDIES } from '../../src/sim/methods/studies'
import { createProject, dropFile, openTab } from '../support/browser'
import { testPage } from '../support/test-browser'
import { readPdf, sandbox, TINY_NETWORK } from '../support/product'
import { pingPong } from '../support/requests'
import { referencePath, referenceRows, referenceTest, referenceText } from '../support/shared'
import { FULL } from '../support/size'
import { onlyOn, onStrips, readClaims, reproduce } from '../support/studies'

/** Only the claims that `isComputed` picks must have a value, and all others must have none. */
function expectClaimsMet(study, claims, isComputed = () => true) {
  const printed = readClaims(study)
  expect(claims.map(({ id }) => id)).toEqual(printed.map(({ id }) => id))
  for (const { id, kind, paper } of printed) {
    const { ours, why, ...claim } = claims.find((each) => each.id === id)
    expect(claim, id).toMatchObject({ kind, paper: Number(paper) })
    expect(why, id).toMatch(/\w+\.$/)
    if (kind === 'quoted' || !isComputed({ id, kind })) {
      expect(ours, id).toBeNull()
      continue
    }
    expect(Number.isFinite(ours), id).toBe(true)
    if (kind === 'exact') expect(ours.toFixed(paper.split('.')[1]?.length ?? 0), id).toBe(paper)
    if (kind === 'close') expect(Math.abs(ours / paper - 1), id).toBeLessThanOrEqual(0.1)
  }
}

referenceTest("the bundled claims are those of the papers' lists", () => {
  const summarize = (claims) => claims.map(({ id, kind, paper }) => `${id} ${kind} ${paper}`).sort()
  for (const study of STUDIES.names) {
    const listed = referenceRows(`../papers/${study}.claims.csv`)
    expect(summarize(readClaims(study)), study).toEqual(summarize(listed))
  }
})

referenceTest(
  'the DReAM study meets its claims on four SPEC traces',
  async () => {
    const box = sandbox()
    mkdirSync(box.path('traces'))
    for (const name of readdirSync(referencePath('dram/cpu'))) {
      const lines = referenceText(`dram/cpu/${name}`).split(/(?<=\n)/)
      box.write(
        `traces/${name.replace(/\.gz$/, '')}`,
        lines.slice(0, FULL ? undefined : 10_000).join(''),
      )
    }
    const { claims } = await box.json('reproduce', 'dream', '--traces', 'traces')
    expectClaimsMet('dream', claims)
  },
  180_000,
)

test('the NNAMC study meets its claims, and shows that the headline does not hold', async () => {
  const { claims, tables } = await reproduce('nnamc', onStrips)
  expectClaimsMet('nnamc', claims)
  // The values of an independent model.
  const ours = (id) => claims.find((claim) => claim.id === `nnamc.${id}`).ours.toFixed(2)
  expect(['t2.gain.brc', 't2.gain.pbpi', 't3.gain.mean', 'eq2.example'].map(ours)).toEqual([
    '32.18',
    '-6.86',
    '-3.49',
    '2.07',
  ])
  expect(tables[0].rows[0][1].residual).toBeCloseTo(0.04, 2)
  if (!FULL) return
  const { rows } = tables.find(({ name }) => name === 'interleaved')
  expect(rows.map((row) => row[1].value.toFixed(1))).toEqual([
    '43.0',
    '43.0',
    '49.1',
    '30.9',
    '33.3',
    '37.0',
  ])
}, 180_000)

const readRow = (tables, name, label) =>
  tables
    .find((table) => table.name === name)
    .rows.find((row) => row[0] === label)
    .slice(1)
    .map(({ value }) => value)

test('the ROMANet study meets its claims, and shows that the gain is that of the search', async () => {
  const { claims, tables } = await reproduce('romanet', onlyOn('mobilenet'))
  expectClaimsMet('romanet', claims, ({ id }) => FULL || id.includes('.mobilenet.'))
  const saved = (network) =>
    ['smartshuttle', 'smartshuttle-searched'].map((baseline) =>
      readRow(tables, 'burst', `${network}, ${baseline}`)[0].toFixed(1),
    )
  expect(saved('mobilenet')).toEqual(['33.0', '0.0'])
  if (FULL) expect(saved('vgg16')).toEqual(['40.8', '0.7'])
  const [one, eight] = [1, 8].map((chips) => readRow(tables, 'chips', `mobilenet, ${chips}`))
  expect(one[0] / eight[0]).toBeCloseTo(8, 1)

  // The elements and savings of an independent model.
  const expected = {
    Compulsory: '62028963 161015976 14396840',
    romanet: '62366782 201277608 16284072',
    'smartshuttle-searched': '62395972 202697128 16288128',
    smartshuttle: '70913896 339893336 24322243',
    'Over smartshuttle (%)': '12.1 40.8 33.0 26.6',
    'Over smartshuttle-searched (%)': '0.05 0.70 0.02',
    'The most that any plan could (%)': '12.5 52.6 40.8',
    'Over smartshuttle, convolutions alone (%)': '69.7 64.1 34.5',
    'Over smartshuttle, 8 bits (%)': '1.5 30.4 17.2',
    'Over smartshuttle-searched, 8 bits (%)': '0.02 0.86 0.02',
    'Over smartshuttle, 8 bits, room for 16,384 sums (%)': '7.9 38.0 25.3',
    'Over smartshuttle-searched, 8 bits, room for 16,384 sums (%)': '0.06 4.8 2.0',
    'Saved by the halo alone': '0.0 0.0 1.3',
    'By an ideal halo alone': '0.2 0.7 2.4',
    "Added by searching only a layer's own ranking": '0.4 5.0 5.3',
  }
  const rows = tables
    .filter(({ name }) => ['elements', 'effects'].includes(name))
    .flatMap((table) => table.rows)
  for (const [label, printed] of Object.entries(expected)) {
    const [, ...cells] = rows.find((row) => row[0] === label)
    const ours = printed
      .split(' ')
      .map((digits, index) => cells[index].value.toFixed(digits.split('.')[1]?.length ?? 0))
    expect(ours.join(' '), label).toBe(printed)
  }
}, 300_000)

test('the DASC study meets its claims, and its factors are near those of an independent model', async () => {
  const { claims, tables } = await reproduce('dasc', onlyOn('alexnet'))
  expectClaimsMet('dasc', claims, ({ id }) => FULL || id.includes('.alexnet.'))
  const expected = {
    'Packing the flags': [3.07, 3.85, 8.64],
    'Block schedule': [1.02, 0.99, 1],
    'Over drmaps': [1.52, 1.48, 1.5],
    'Over drmaps on all 16 banks': [1.27, 1.27, 1.27],
    'Over drmaps with searched tiles': [0.82, 0.59, 1.13],
  }
  for (const [label, theirs] of Object.entries(expected)) {
    const factors = readRow(tables, 'factors', label)
    expect(factors, label).toHaveLength(FULL ? 3 : 1)
    factors.forEach((ours, network) => {
      // Our drmap takes the loop order that suits its own format, which saves it 10% on ResNet-50.
      const tolerance = label === 'Packing the flags' ? 0.1 : 0.05
      expect(Math.abs(ours / theirs[network] - 1), label).toBeLessThan(tolerance)
    })
  }
  const groupChanges = claims.filter(({ id, ours }) => id.endsWith('drmaps.bir') && ours !== null)
  expect(groupChanges.map(({ ours }) => ours < 0.01)).toEqual(Array(FULL ? 3 : 1).fill(true))
}, 300_000)

test('the DeepOpt study meets its claims, and shows what the slip in FC energy changes', async () => {
  const { claims, tables } = await reproduce('deepopt')
  expectClaimsMet('deepopt', claims)
  expect(claims.filter(({ kind }) => kind === 'exact')).toHaveLength(110)
  const srams = (form) => readRow(tables, `optima-${form}`, 'alexnet').slice(2, 5)
  expect(srams('corrected')).not.toEqual(srams('published'))
}, 120_000)

test('a study takes a folder of traces, and writes figures, tables and experiments that run', async () => {
  const box = sandbox()
  const bare = await box.json('reproduce', 'dream')
  expect(bare.claims.map(({ kind }) => kind)).toContain('needs-input')
  expectClaimsMet('dream', bare.claims, ({ kind }) => kind !== 'needs-input')
  mkdirSync(box.path('mine'))
  expect(await box.cli('reproduce', 'dream', '--traces', 'mine')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/mine holds no traces/),
  })
  expect((await box.cli('reproduce', 'draem')).stderr).toMatch(/Did you mean "dream"/)
  box.write('mine/tiny.trace', '0x40 R\n')
  box.write('mine/README.md', 'These are my traces.\n')
  box.write('mine/=clash.trace', pingPong(6000, 2 ** 19))
  const { code, stdout, stderr } = await box.cli(
    'reproduce',
    'dream',
    '--traces',
    'mine',
    '--out',
    'paper',
  )
  expect([code, stderr]).toEqual([0, expect.stringMatching(/README.md is no trace/)])
  expect(stdout).toMatch(/dream\.online\.max +% +23 +\d\d/)
  expect(readFileSync(box.path('paper/dream-time.csv'), 'utf8')).toMatch(/^'=clash,99/m)
  const pdf = await readPdf(readFileSync(box.path('paper/dream-gain.pdf')))
  expect(pdf).toMatchObject({ hasImage: false, text: expect.stringContaining('Toggle gain G') })
  const { runs } = await box.json('run', 'paper/dream-held-out.yaml')
  expect(runs.map(({ cached }) => cached)).toEqual([true, true, true])
})

test('the CLI runs every mapping on a mix and on a network, and the checker accepts a log', async () => {
  const box = sandbox()
  box.write('a+b.trace', pingPong(2000, 2 ** 22))
  box.write('c.trace', pingPong(500, 64))
  box.write('tiny.yaml', TINY_NETWORK)
  const schemes = ['--schemes', 'dream-online,nnamc,rbc,brc,xor,minimalist,bit-reversal,dream']
  const options = [
    '--set',
    'schemes.0.mapping.window=200',
    '--set',
    'schemes.1.mapping.regions={start: 0x0, height: 8, width: 8}',
  ]
  const { experiment, runs } = await box.json(
    'compare',
    'a+b.trace+c.trace',
    ...schemes,
    ...options,
  )
  expect(
    runs.map(({ workload, metrics }) => [workload, metrics.dramBytes, metrics.cpuCycles > 0]),
  ).toEqual(Array(8).fill(['a+b+c', 5000 * 64, true]))
  expect(runs[0].metrics.rowExchanges).toBeGreaterThan(0)
  await box.json('replay', experiment.id, '--run', 'dream-online', '--commands', 'log.csv')
  expect((await box.json('check', 'log.csv')).violations).toEqual([])
  const network = await box.json('compare', 'tiny.yaml', ...schemes)
  expect(new Set(network.runs.map(({ metrics }) => metrics.dramBytes)).size).toBe(1)
  expect(await box.cli('compare', 'c.trace', '--schemes', 'nnamc')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/needs the regions/),
  })
  expect((await box.cli('compare', 'c.trace+alexnet', '--schemes', 'xor')).stderr).toMatch(
    /alexnet has no instruction counts/,
  )
  const online = await box.json(
    'dram',
    'a+b.trace',
    '--mapping',
    'dream-online',
    '--option',
    'window=200',
  )
  expect(online.rowExchanges).toBeGreaterThan(0)
})

test('the workbench runs the mappings on a trace and a network, and shows what they did', async () => {
  const box = sandbox()
  const { page, faults } = await testPage((await box.serve()).url)
  const region = (name) => page.getByRole('region', { name })
  const names = [
    'rbc',
    'brc',
    'xor',
    'minimalist',
    'bit-reversal',
    'dream',
    'dream-online',
    'nnamc',
  ]
  const runAll = async (path, fill) => {
    await dropFile(page, path)
    for (const name of ['romanet', 'smartshuttle', ...names])
      await page.getByRole('checkbox', { name, exact: true }).click()
    await fill?.()
    await page.getByRole('button', { name: 'Run', exact: true }).click()
    await openTab(page, 'DRAM')
    for (const name of names)
      await region('Address bits')
        .getByRole('rowheader', { name: new RegExp(`^${name}(,|$)`) })
        .first()
        .waitFor()
  }
  await createProject(page, 'Mappings')
  await runAll(box.write('clash.trace', pingPong(4000, 2 ** 22)), async () => {
    await page.getByRole('button', { name: 'Parts and options of dream-online' }).click()
    await page.getByLabel('Window of dream-online').fill('500')
    await page.getByRole('button', { name: 'Parts and options of nnamc' }).click()
    await page.getByLabel('Regions of nnamc').fill('[{ start: 0x0, height: 8, width: 8 }]')
    await region('Schemes')
      .locator('input[type=file]')
      .first()
      .setInputFiles(box.write('own.map', 'Co 6:0 = 6:0\nBa 3:0 = 10:7\nRo 14:0 = 25:11\n'))
    await page.getByText('own.map').waitFor()
  })
  await region('Adoptions and rollbacks: dream-online').getByText('Adoptions: 1.').waitFor()
  await region('Requests per bank').getByText('Conflicts').waitFor()
  await region('Toggles per address bit').getByText('Bit of the byte address').waitFor()
  await region('Address bits').getByRole('rowheader', { name: 'own.map' }).waitFor()
  await page.getByLabel('Decode an address').fill('0x1234 5678')
  const decoded = page.getByRole('table', { name: 'Decoded address' }).getByRole('row')
  await expect
    .poll(() => decoded.nth(1).getByRole('cell').allTextContents())
    .toEqual(['rbc', '0x12345640', '2', '0', '2330', '89'])
  await page.getByLabel('Decode an address').fill('bankgroup 2, row=2330 column: 89')
  await decoded.filter({ hasText: /^rbc0x12345640/ }).waitFor()
  await page.getByLabel('Decode an address').fill('0x100000000')
  await page.getByText("It lies past the DRAM's capacity.").waitFor()

  await page.getByRole('link', { name: 'New experiment in Mappings' }).click()
  await runAll(box.write('tiny.yaml', TINY_NETWORK))
  await openTab(page, 'Settings')
  await page.getByText('NNAMC classed the buffers').waitFor()
  expect(faults).toEqual([])
})

test('the Studies screen runs a study on dropped traces, and copies an experiment into a project', async () => {
  const box = sandbox()
  const { page, faults } = await testPage((await box.serve()).url)
  await page.getByRole('link', { name: 'Studies' }).click()
  await page
    .getByLabel('Trace files')
    .setInputFiles([
      box.write('one.trace', pingPong(3000, 2 ** 19)),
      box.write('two.trace', pingPong(3000, 2 ** 13)),
    ])
  await page.getByText('two.trace').first().waitFor()
  await page.getByRole('button', { name: 'Run the study' }).click()
  await page
    .getByRole('row', { name: /dream\.cost\.swap exact memory cycles 128 128 0 agrees/ })
    .waitFor()
  await page.getByText('for your 2 traces and 2 mixes').waitFor()
  const download = page.waitForEvent('download')
  await page
    .getByRole('region', { name: 'Execution time' })
    .getByRole('button', { name: 'Export' })
    .click()
  await page.getByRole('button', { name: 'Save PDF' }).click()
  expect((await readPdf(readFileSync(await (await download).path()))).text).toContain(
    'dream-online',
  )

  await page.getByRole('button', { name: 'Copy ping-pong' }).click()
  await page.getByText('Runs: 5').waitFor()
  await page.locator('.cm-line', { hasText: '- minimalist' }).click()
  await page.keyboard.press('End')
  await page.keyboard.type('s')
  await page.getByText(/^Line \d+: .*Unknown scheme "minimalists"/).waitFor()
  await page.keyboard.press('Backspace')
  await page.getByText('Runs: 5').waitFor()
  await page.getByRole('button', { name: 'Run in the project' }).click()
  await page.getByRole('heading', { name: 'dream: ping-pong' }).waitFor()
  await openTab(page, 'DRAM')
  await page.getByText('Adoptions: 1.').waitFor()
  expect(faults.filter((fault) => !fault.includes('400'))).toEqual([])
})

test('the workbench takes several traces as a mix, and pixel streams with their options', async () => {
  const box = sandbox()
  const { page } = await testPage((await box.serve()).url)
  await createProject(page, 'Mixes')
  const traces = ['one', 'two'].map((name, index) =>
    box.write(`${name}.trace`, pingPong(50, 64 << index)),
  )
  await page.getByLabel('Workload file').setInputFiles(traces)
  await page.getByText('2 CPU traces, each on its own core.').waitFor()
  await page.getByRole('button', { name: 'Run', exact: true }).click()
  await page.getByRole('region', { name: 'All metrics: one+two' }).getByText('CPU cycles').waitFor()

  await page.getByRole('link', { name: 'New experiment in Mixes' }).click()
  await page.getByRole('combobox', { name: 'Or choose a workload' }).click()
  await page.getByRole('option', { name: 'pixels' }).click()
  await page.getByLabel('Options').fill('streams=window,height=10,width=1')
  await page.getByText(/^pixels.*kernel: It is larger than the image/).waitFor()
  await page.getByLabel('Options').fill('streams=window,height=10,width=12')
  await page.getByText('720 reads of 10 x 12 pixels: window.').waitFor()
  await page.getByRole('button', { name: 'Run', exact: true }).click()
  await page.getByRole('button', { name: 'Pair rate' }).waitFor()
})

test('the rolling study meets its claims, and its cycles are those of an independent model', async () => {
  const { claims, tables } = await reproduce('rolling')
  expectClaimsMet('rolling', claims)
  const { rows } = tables.find(({ name }) => name === 'buffers')
  expect(rows.map((row) => row[1].value)).toEqual([
    61_838_161,
    61_838_161,
    61_881_043,
    63_447_552,
    62_459_584,
    20_838_531,
    20_821_259,
    21_117_835,
    22_563_136,
    undefined,
  ])
  expect(rows.filter((row) => row.at(-1).value > 0)).toEqual([])
  const [simulated, timeline] = readRow(tables, 'timeline', 'vgg16')
  expect(Math.abs(timeline / simulated - 1)).toBeLessThan(0.05)
  expect(
    readRow(tables, 'totals', 'vgg16, fixed split, weight reuse').map((value) => value.toFixed(2)),
  ).toEqual(['2605696.00', '37.57', '31.29'])
  expect(
    tables
      .find(({ name }) => name === 'values')
      .rows.map((row) => [row[2].value > 0, row[3].value > 0]),
  ).toEqual([...Array(5).fill([false, false]), [true, true]])
}, 180_000)

test("the automated optimisation's study meets its claims, and shows that the gain is that of the batch", async () => {
  const { claims, tables } = await reproduce('autoopt')
  expectClaimsMet('autoopt', claims)
  // An independent model's cycles, and its speed-ups with the batch searched and at a batch of 1.
  for (const [network, cycles, searched, atOne] of [
    ['alexnet', 7_498_604, 16.22, 1.09],
    ['vgg16', 16_855_398, 8.05, 1.18],
  ]) {
    const [baseline, , , ...gains] = readRow(tables, 'speed-up', network)
    expect(Math.floor(baseline)).toBe(cycles)
    expect([gains[0] / searched, gains[1] / atOne]).toEqual([
      expect.closeTo(1, 1),
      expect.closeTo(1, 1),
    ])
  }
  const [resnet, yolo] = ['resnet50', 'yolov3'].map(
    (name) => claims.find(({ id }) => id === `autoopt.${name}.fusion-speedup`).ours,
  )
  expect(resnet).toBeGreaterThan(yolo)
  expect(tables.find(({ name }) => name === 'values').rows.map((row) => row.at(-1).value)).toEqual([
    0, 0, 0,
  ])
}, 180_000)
