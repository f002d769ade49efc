import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { DDR4 } from '../support/dram'
import { sandbox, TINY_NETWORK } from '../support/product'
import { referencePath, referenceTest } from '../support/shared'

const TRACE = '0x40 R\n0x20000 W\n0x80 R\n'

referenceTest(
  'dram gives the counts of Ramulator 2, and its log passes check and energy',
  async () => {
    const box = sandbox()
    const trace = referencePath('dram/traces/pingpong.trace.gz')
    const result = await box.json(
      'dram',
      trace,
      '--device',
      'ddr4-2400r-4gb-x8',
      '--scheduler',
      'first-ready',
      '--commands',
      'log.csv',
    )
    expect(result).toMatchObject({
      cycles: 538_056,
      reads: 50_000,
      writes: 0,
      activates: 6286,
      rowHits: 43_714,
      rowMisses: 42,
      rowConflicts: 6244,
      refreshes: 57,
    })
    expect(result.avgReadLatencyCycles).toBeCloseTo(366.249, 3)
    expect(
      await box.json('dram', trace, '--scheduler', 'first-ready', '--engine', 'reference'),
    ).toEqual(result)
    expect((await box.json('check', 'log.csv', '--device', DDR4.name)).violations).toEqual([])
    const { energyPj } = await box.json('energy', 'log.csv', '--device', DDR4.name)
    expect((8 * energyPj.total) / result.energyPj.total).toBeCloseTo(1, 4)
  },
)

referenceTest("every sample of the peers' formats loads", async () => {
  const box = sandbox()
  box.write('t.trace', TRACE)
  const files = readdirSync(referencePath('dram/formats'), { recursive: true }).filter((name) =>
    /\.(\w*trace|map|cfg|ini)$/.test(name),
  )
  expect(files).toHaveLength(14)
  for (const name of files) {
    const path = referencePath(`dram/formats/${name}`)
    const args = /trace$/.test(name)
      ? [path]
      : /map$/.test(name)
        ? ['t.trace', '--mapping', path, '--device', 'DDR3-1600K-2Gb-x8']
        : ['t.trace', '--device', path]
    const { reads, notes, peakBandwidthGBps } = await box.json('dram', ...args)
    expect(reads, name).toBeGreaterThan(1)
    if (/map$/.test(name)) expect(notes.join()).toMatch(/capacity shrinks to 1\/2/)
    if (/HBM2/.test(name)) expect(peakBandwidthGBps).toBe(256)
    if (/DDR3.*ini/.test(name)) expect(notes.join()).toMatch(/REFI is read as tREFI/)
  }
})

test('a .map file and a device file mean what their fields say', async () => {
  const box = sandbox()
  box.write(
    'rbc.map',
    '# comment\nCo 6:0 = 6:0\nBg 1:0 = 8:7\nBa 0 = 9\nBa 1 = 10\nRo 31:0 = 42:11\n',
  )
  const { description, ...device } = DDR4
  box.write('mine.yaml', JSON.stringify(device))
  const pattern = 'random:requests=2000,writes=0.3'
  expect(await box.json('dram', pattern, '--mapping', 'rbc.map', '--device', 'mine.yaml')).toEqual(
    await box.json('dram', pattern),
  )
  box.write(
    'x.yaml',
    `workloads: ["${pattern}"]\ndram: mine.yaml\nschemes: [rbc, { name: mine, mapping: rbc.map }]\n`,
  )
  const { runs } = await box.json('run', 'x.yaml')
  expect(runs[1].metrics).toEqual(runs[0].metrics)
})

test('check exits with 1 and names the rule', async () => {
  const box = sandbox()
  box.write(
    'log.csv',
    '\uFEFFMy log\r\nCycle;Command;Channel;Rank;Bank group;Bank;Row;Column\r\n1;ACT;0;0;0;0;5.0;\r\n16;rd;0;0;0;0;5;0\r\n',
  )
  expect(await box.cli('check', 'log.csv')).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^log.csv:4: RD at cycle 16 breaks tRCD/),
  })
})

test('bad input exits with 2 and leaves no output file', async () => {
  const box = sandbox()
  box.write('t.trace', TRACE)
  box.write('junk.trace', `${TRACE}junk\n`)
  box.write('cut.gz', gzipSync(TRACE.repeat(100)).subarray(0, 30))
  box.write('twice.map', 'Co 0 = 0\nRo 0 = 0\n')
  box.write('bad.map', 'Co 2:0 = 1:0\n')
  box.write('bad.ini', '[dram_structure]\nprotocol = GDDR5\n')
  const cases = [
    [['junk.trace', '--commands', 'log.csv'], /junk.trace:4: /],
    [['cut.gz'], /cut.gz is not a whole gzip file/],
    [['absent'], /Cannot read absent/],
    [['t.trace', '--channels', '3'], /channels: Expected a power of two/],
    [['t.trace', '--mapping', 'twice.map'], /two addresses to one place/],
    [['t.trace', '--mapping', 'bad.map'], /bad.map:1: /],
    [['t.trace', '--device', 'bad.ini'], /bad.ini:2: protocol = GDDR5/],
  ]
  for (const [args, message] of cases) {
    expect(await box.cli('dram', ...args)).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    })
  }
  expect(existsSync(box.path('log.csv'))).toBe(false)
})

test('a trace is a workload: it gets the ranks it needs, and a change to it is noticed', async () => {
  const box = sandbox()
  const far = `${TRACE}0x180000000 R\n`
  box.write('far.trace.gz', gzipSync(far))
  const compare = ['compare', 'far.trace.gz', '--schemes', 'rbc,brc']
  const { runs } = await box.json(...compare)
  const alone = await box.json('dram', 'far.trace.gz', '--ranks', '2')
  expect(runs[0]).toMatchObject({ workload: 'far', layers: [], settings: { dram: { ranks: 2 } } })
  expect(runs[0].metrics).toMatchObject({
    dramCycles: alone.cycles,
    dramReadBytes: 192,
    dramWriteBytes: 64,
    macs: null,
  })
  await box.json('export', '1', '--out', 'a.svg')
  expect(readFileSync(box.path('a.svg'), 'utf8')).toContain('DRAM cycles')

  box.write('far.trace.gz', far.replace('0x40', '0x00'))
  expect((await box.cli('replay', '1', '--run', 'rbc', '--requests', 'r')).stderr).toMatch(
    /has changed since it was imported/,
  )
  expect((await box.json(...compare)).runs[0].cached).toBe(false)
})

test("a network's requests and commands can be written out", async () => {
  const box = sandbox()
  box.write('tiny.yaml', TINY_NETWORK)
  const [{ metrics }] = (await box.json('compare', 'tiny.yaml', '--schemes', 'romanet')).runs
  const replayed = await box.json(
    'replay',
    '1',
    '--requests',
    'r.trace',
    '--format',
    'dramsim3',
    '--commands',
    'log.csv',
  )
  expect(replayed.metrics).toEqual(metrics)
  const { reads, writes } = await box.json('dram', 'r.trace')
  expect([64 * reads, 64 * writes]).toEqual([metrics.dramReadBytes, metrics.dramWriteBytes])
  expect((await box.json('energy', 'log.csv')).activates).toBe(metrics.activates)
  expect((await box.json('check', 'log.csv')).violations).toEqual([])
})
