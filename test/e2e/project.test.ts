import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { Readable } from 'node:stream'
import { gunzipSync, gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { expect, onTestFinished, test } from 'vitest'
import { importProject } from '../../src/main/project/read'
import { Store } from '../../src/main/store/store'
import { InputError } from '../../src/sim/base/errors'
import { sandbox, TINY_NETWORK } from '../support/product'
import { HOSTILE, probe, query } from '../support/sweeps'

const TRACE = Array.from(
  { length: 200 },
  (_, line) => `0x${(line * 4160).toString(16)} ${line % 3 ? 'R' : 'W'}\n`,
).join('')

async function exported() {
  const box = sandbox()
  box.write('tiny.yaml', TINY_NETWORK)
  box.write('a.trace', TRACE)
  box.write(
    'sweep.yaml',
    JSON.stringify({
      name: HOSTILE,
      workloads: ['./tiny.yaml', './a.trace'],
      schemes: ['rbc', 'xor'],
      sweep: { 'accelerator.buffers.inputKiB': [0.004, 1] },
    }),
  )
  const { stdout } = await box.cli('run', 'sweep.yaml', '--project', HOSTILE, '--json')
  await box.json('project', 'export', HOSTILE, '--out', 'p.bankwise')
  return { box, results: JSON.parse(stdout), file: box.path('p.bankwise') }
}

/** A file whose records were changed by someone who knows the format. */
function rewritten(file, change) {
  const text = change(gunzipSync(readFileSync(file)).toString().replace(/.*\n$/, ''))
  const sha256 = createHash('sha256').update(text).digest('hex')
  return gzipSync(`${text}${JSON.stringify({ type: 'end', sha256 })}\n`)
}

test('a project is whole in an empty data folder, and running it again finds any difference', async () => {
  const { box, results, file } = await exported()
  expect(new Set(results.runs.map(({ status }) => status))).toEqual(new Set(['done', 'refused']))
  expect(gunzipSync(readFileSync(file)).toString()).not.toContain(box.path(''))
  for (const name of ['tiny.yaml', 'a.trace']) rmSync(box.path(name))
  const other = sandbox()
  expect(await other.json('project', 'import', file)).toMatchObject({
    project: { name: HOSTILE },
    runs: 8,
    warnings: [],
  })
  const keyless = ({ experiment, runs }) => [
    experiment,
    runs.map((run) => ({ ...run, provenance: { ...run.provenance, resultKey: null } })),
  ]
  expect(keyless(await other.json('show', HOSTILE))).toEqual(keyless(results))
  expect(await other.json('project', 'verify', HOSTILE)).toMatchObject({
    checked: 6,
    differences: [],
  })

  const forged = other.write(
    'forged.bankwise',
    rewritten(file, (text) => text.replace(/"dramCycles":\d+/, '"dramCycles":1')),
  )
  const { code, stdout } = await other.cli('project', 'verify', forged, '--json')
  expect([code, JSON.parse(stdout).differences]).toMatchObject([
    1,
    [{ what: 'dramCycles', stored: 1, now: results.runs[2].metrics.dramCycles }],
  ])
  // Nor does an imported result ever stand in for a run.
  await other.json('project', 'import', forged)
  const again = await other.json(
    'compare',
    other.write('tiny.yaml', TINY_NETWORK),
    '--schemes',
    'rbc',
    '--set',
    'accelerator.buffers.inputKiB=1',
  )
  expect(again.runs[0]).toMatchObject({ cached: false, metrics: results.runs[2].metrics })
})

/** A check that a new data folder refuses some content with a message, and stays empty. */
function createRefusalCheck() {
  const { home } = sandbox()
  const store = new Store(home)
  onTestFinished(() => store.close())
  const state = () => [
    readdirSync(home).filter((name) => !name.startsWith('bankwise.db')),
    ...['projects', 'workloads', 'results', 'runs'].map((table) =>
      query(home, `SELECT count(*) FROM ${table}`),
    ),
  ]
  const before = state()
  return async (content, message = /Nothing was imported/) => {
    const error = await importProject(
      store,
      Readable.from([Buffer.from(content)]),
      'p.bankwise',
    ).catch((thrown) => thrown)
    expect([error instanceof InputError, error.message]).toEqual([
      true,
      expect.stringMatching(message),
    ])
    expect(state()).toEqual(before)
  }
}

test('a cut or damaged file is refused, and changes nothing', async () => {
  const { file } = await exported()
  const bytes = readFileSync(file)
  const text = gunzipSync(bytes)
  const refuses = createRefusalCheck()
  const flipped = (content, at) => content.map((byte, index) => (index === at ? byte ^ 4 : byte))
  const damaged = fc.oneof(
    fc.nat(bytes.length - 1).map((at) => bytes.subarray(0, at)),
    // The first ten bytes say nothing of the content.
    fc.integer({ min: 10, max: bytes.length - 1 }).map((at) => flipped(bytes, at)),
    fc.nat(text.length - 2).map((at) => gzipSync(text.subarray(0, at))),
    fc.nat(text.length - 1).map((at) => gzipSync(flipped(text, at))),
  )
  await fc.assert(
    fc.asyncProperty(damaged, (content) => refuses(content)),
    { seed: 10, numRuns: 80 },
  )
  await refuses(rewritten(file, (all) => all.replace(/.*"type":"workload".*\n/, '')))
  await refuses(
    rewritten(file, (all) => all.replace(/"version":\d+/, '"version":99')),
    /A later Bankwise/,
  )
  await refuses(TINY_NETWORK, /not a Bankwise project/)
})

test('a record of the wrong shape is refused by its line and its field, though the checksums are right', async () => {
  const { box, file } = await exported()
  const refuses = createRefusalCheck()
  const append = (record) => [/$/, `${JSON.stringify(record)}\n`]
  const nest = (start, end) => `${start.repeat(50_000)}0${end.repeat(50_000)}`
  const deepView = nest('{"kind":"transpose","dims":[1],"order":[0],"of":', '}')
  const faults = [
    [
      ['"productVersion":"', '"productVersion":1,"x":"'],
      /project ".*" on line 1: productVersion: /,
    ],
    [
      ['"kernel":3', '"kernel":"3"'],
      /workload "tiny" on line 2: workload.layers.0.vertical.kernel: /,
    ],
    [['"kernel":3', '"kernel":5'], /workload "tiny" on line 2: hash: /],
    [
      ['"sources":[0]', `"sources":[${deepView}]`],
      /layers.0.sources.0: The view is nested too deeply/,
    ],
    [['"point":{', `"point":{"x":${nest('[', ']')},`], /on line 6: It is nested too deeply/],
    [[/"sha256":"\w+"/, '"sha256":"../a"'], /workload "a" on line 3: workload.sha256: /],
    [[/(?<="type":"trace","sha256":")\w+/, '../a'], /trace on line 4: sha256: /],
    [['"base64":"MH', '"base64":"MX'], /has a damaged trace/],
    [['"schemes":[', '"schemes":[7,'], /experiment ".*" on line 5: spec.schemes.0: /],
    [['"point":{', '"point":null,"x":{'], /run "1" on line 6: point: /],
    [['"doubleBuffer":false', '"x":0'], /run "1" on line 6: settings.scheme.doubleBuffer: /],
    [[/"dramCycles":\d+/, '"dramCycles":"1"'], /result on line 8: result.metrics.dramCycles: /],
    [['"roomBytes"', '"room"'], /result.layers.0.plan.buffers.input.roomBytes: /],
    [[/.*"type":"result".*\n/, ''], /run "3" on line 8: resultKey: /],
    [append({ type: 'mask', mask: { file: 'a', bits: '' } }), /mask on line \d+: mask.dims: /],
    [append({ type: 'accelerator', preset: { name: 'a' } }), /accelerator "a" .*: preset.array: /],
    [append({ type: 'device', device: { name: 'a' } }), /device "a" .*: device.standard: /],
    [
      append({ type: 'saved', name: 'a', definition: { kind: 'view', runs: [] } }),
      /saved "a" .*: definition.plot: /,
    ],
    [append({ type: 'script' }), /script on line \d+: type: /],
  ]
  const withFault = ([from, to]) => rewritten(file, (text) => text.replace(from, to))
  for (const [change, message] of faults) await refuses(withFault(change), message)
  const faulty = box.write('faulty.bankwise', withFault(faults[1][0]))
  expect(await box.cli('project', 'verify', faulty)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(faults[1][1]),
  })
})

test("importing runs no code, and a plugin's runs are done again only with that plugin", async () => {
  const box = sandbox()
  const other = sandbox()
  const mark = box.path('ran')
  await box.json(
    'plugin',
    'add',
    box.write('probe.mjs', probe(`fs.writeFileSync(${JSON.stringify(mark)}, '')`)),
    '--yes',
  )
  await box.json(
    'compare',
    box.write('tiny.yaml', TINY_NETWORK),
    '--schemes',
    'probe',
    '--project',
    'p',
  )
  await box.json('project', 'export', 'p', '--out', 'p.bankwise')
  rmSync(mark)
  const { code, stdout } = await other.cli('project', 'verify', box.path('p.bankwise'))
  expect([code, stdout, existsSync(mark)]).toEqual([1, expect.stringMatching(/plugin/), false])
})

test('a trace that has changed gives no stale result, and is not exported', async () => {
  const box = sandbox()
  const run = async () =>
    (await box.json('compare', 'a.trace', '--schemes', 'rbc', '--project', 'p')).runs[0]
  const path = box.write('a.trace', TRACE)
  const first = await run()
  writeFileSync(path, TRACE.replaceAll('W', 'R'))
  expect(await run()).toMatchObject({ cached: false, metrics: { dramWriteBytes: 0 } })
  expect(first.metrics.dramWriteBytes).toBeGreaterThan(0)
  expect(await box.cli('project', 'export', 'p', '--out', 'p.bankwise')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/has changed/),
  })
  expect(existsSync(box.path('p.bankwise'))).toBe(false)
})
