import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { readPdf, sandbox, TINY_NETWORK } from '../support/product'

async function experiment(fields) {
  const box = sandbox()
  box.write('tiny.yaml', TINY_NETWORK)
  box.write(
    'x.yaml',
    JSON.stringify({ workloads: ['tiny.yaml'], schemes: ['romanet', 'smartshuttle'], ...fields }),
  )
  const { runs } = await box.json('run', 'x.yaml')
  const exported = async (name, ...flags) => {
    await box.json('export', 'x', '--out', name, ...flags)
    return readFileSync(box.path(name))
  }
  return { box, runs, exported }
}

test('each format has the size of its style', async () => {
  const { exported } = await experiment()
  for (const [style, columns, inches] of [
    ['ieee', '2', 7.16],
    ['acm', '1', 3.33],
    ['ACM', '2', 7],
  ]) {
    const pdf = await readPdf(
      await exported('a.pdf', '--style', style, '--columns', columns, '--view', 'layers'),
    )
    expect(pdf.widthInches).toBeCloseTo(inches, 3)
    expect(pdf.text).toMatch(/c1\s*p1\s*g1/)
  }
  const svg = String(await exported('a.svg'))
  expect(svg).toMatch(/^<svg width="3.5in"/)
  // The PDF converter ignores paint-order, and would cover the labels with their halo.
  expect(svg).not.toContain('paint-order')
  const png = await exported('a.PNG')
  expect(png.readUInt32BE(16)).toBe(3.5 * 600)
  expect(png.readUInt32BE(png.indexOf('pHYs') + 4)).toBe(23_622)
})

test("a table holds the runs' own numbers", async () => {
  const { runs, exported } = await experiment()
  const rows = runs.map(({ scheme, metrics }) => `tiny,${scheme},${metrics.energyPj}\n`)
  expect(String(await exported('a.csv', '--metric', 'energypj'))).toBe(
    `workload,scheme,energyPj\n${rows.join('')}`,
  )
  expect(String(await exported('a.csv', '--view', 'layers')).split('\n')[1]).toMatch(
    /^tiny,c1,romanet,2016,/,
  )
})

test('batch sizes are compared per image', async () => {
  const { box, exported } = await experiment({
    schemes: ['romanet'],
    sweep: { 'accelerator.batch': [1, 4] },
  })
  expect(String(await exported('a.csv', '--metric', 'macs'))).toBe(
    'workload,accelerator.batch,scheme,macsPerImage\ntiny,1,romanet,34784\ntiny,4,romanet,34784\n',
  )
  expect(String(await exported('a.svg'))).toContain('Elements moved per image')
  expect((await box.cli('export', 'x', '--out', 'a.svg', '--view', 'layers')).stderr).toMatch(
    /1 \(batch 1\), 2 \(batch 4\)/,
  )
})

test('names stay text', async () => {
  const names = ['=1+1', '<b>x</b>', 'a_b & 5%', '{a|b}']
  const { exported } = await experiment({
    schemes: names.map((name) => ({ name, planner: 'romanet' })),
  })
  expect(String(await exported('a.csv'))).toContain("tiny,'=1+1,")
  expect(String(await exported('a.svg'))).toContain('&lt;b&gt;x&lt;/b&gt;')
  const { text } = await readPdf(await exported('a.pdf'))
  for (const name of names) expect(text).toContain(name)
})
