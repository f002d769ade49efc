import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { createORPCClient } from '@orpc/client'
import { RPCLink } from '@orpc/client/websocket'
import { afterEach, expect, onTestFinished, test, vi } from 'vitest'
import { WebSocket } from 'ws'
import { sandbox, TINY_NETWORK } from '../support/product'

const PATIENT = { timeout: 60_000 }

afterEach(() => vi.unstubAllEnvs())

/**
 * A mapping whose option `fault`, such as `matrix:throw`, says where it goes wrong and how. The file
 * `NAME.fault` does the same for its loading. It logs each of its steps that runs in a main thread.
 */
const faulty = (name) => `import * as fs from 'node:fs'
import { isMainThread } from 'node:worker_threads'
import { choice, defineMapping, fieldOrder, InputError, wholeNumber } from 'bankwise'
const FAULTS = {
  throw() { throw new Error('boom') },
  refuse() { throw new InputError('not this') },
  hang() { for (;;); },
  exit() { process.exit(7) },
  grow() { for (const all = []; ; ) all.push(new Array(5e6).fill(0.5)) },
  print() { console.log('noise \\x1b[2J') },
}
function reach(step, fault) {
  fs.appendFileSync(isMainThread ? 'in-main' : 'in-worker', step + ' ')
  if (fault.startsWith(step + ':')) FAULTS[fault.split(':')[1]]()
}
reach('load', fs.existsSync('${name}.fault') ? fs.readFileSync('${name}.fault', 'utf8') : '')
const steps = ['options', 'create', 'matrix', 'steering']
const faults = steps.flatMap((step) => Object.keys(FAULTS).map((how) => step + ':' + how))
export default defineMapping({
  name: '${name}',
  description: 'Goes wrong.',
  citation: 'Nobody, 2026',
  options: {
    size: wholeNumber(1, 9).default(4),
    fault: choice(['none', ...faults]).refine((fault) => (reach('options', fault), true)).default('none'),
  },
  create({ fault }) {
    reach('create', fault)
    return {
      matrix: (widths) => (reach('matrix', fault), fieldOrder('row:bank:column:bankgroup')(widths)),
      ...(fault.startsWith('steering') && { steering: () => reach('steering', fault) }),
    }
  },
})`

async function withPlugins(...names) {
  const box = sandbox()
  box.write('tiny.yaml', TINY_NETWORK)
  for (const name of names)
    await box.json('plugin', 'add', box.write(`${name}.mjs`, faulty(name)), '--yes')
  const run = async (...schemes) => {
    const spec = box.write('e.yaml', JSON.stringify({ workloads: './tiny.yaml', schemes }))
    const { stdout, ...rest } = await box.cli('run', spec, '--json')
    const runs = stdout ? JSON.parse(stdout).runs : []
    const ends = runs.map(({ scheme, status, error }) => [scheme, error ?? status])
    return { ...rest, runs, ends: Object.fromEntries(ends) }
  }
  return { ...box, run }
}

const failing = (fault, name = 'bad') => ({ name: fault, mapping: { name, fault } })

test('no command runs a plugin in its main thread, and its options are read as its schemas say', async () => {
  const box = await withPlugins('bad')
  rmSync(box.path('in-worker'))
  const { items } = await box.json('list', 'mappings')
  expect(items.at(-1)).toMatchObject({
    name: 'bad',
    citation: 'Nobody, 2026',
    options: [
      { path: 'size', kind: 'number', usual: 4 },
      { path: 'fault', kind: 'choice' },
    ],
  })
  await box.json('compare', 'tiny.yaml', '--schemes', 'bad', '--dry-run')
  expect(existsSync(box.path('in-worker'))).toBe(false)

  const { runs, code, stderr } = await box.run('bad', {
    name: 'own',
    mapping: { name: 'bad', size: '7', fault: 'CREATE:print' },
  })
  const [{ sha256: module }] = (await box.json('plugin', 'list')).plugins
  expect([code, ...runs.map(({ settings }) => settings.scheme.mapping)]).toEqual([
    0,
    { name: 'bad', size: 4, fault: 'none', module },
    { name: 'bad', size: 7, fault: 'create:print', module },
  ])
  expect(stderr).toContain('noise  [2J')
  expect(await box.run({ name: 'own', mapping: { name: 'bad', size: 10 } })).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/schemes.0.mapping.size: Expected a whole number from 1 to 9/),
  })

  const replayed = await box.json('replay', '1', '--run', 'bad', '--requests', 'a.trace')
  expect(replayed.metrics).toEqual(runs[0].metrics)
  const dram = (...flags) => box.json('dram', 'a.trace', '--mapping', ...flags)
  expect(await dram('bad')).toEqual(await dram('row:bank:column:bankgroup'))
  await expect(dram('bad', '--option', 'fault=matrix:throw')).rejects.toThrow(/bad.mjs:5.*boom/)
  await box.json('export', '1', '--scheme', 'bad', '--out', 'a.map')
  expect(existsSync(box.path('in-main'))).toBe(false)
})

test("the bounds ask a worker whether a plugin's layout leaves zeros out", async () => {
  const box = await withPlugins()
  const layout = `import { defineLayout, ELEMENT_ORDERS, flag, RoutedPlacement, tiledStorer } from 'bankwise'
    const place = () => (layers, accelerator, bytes) =>
      new RoutedPlacement(layers, accelerator, bytes, tiledStorer(bytes, Object.values(ELEMENT_ORDERS)))
    export default defineLayout({ name: 'own', description: 'Packs.', options: { packs: flag().default(false) },
      create: ({ packs }) => Object.assign(place(), packs && { expectedBits: (density, bits) => density * bits }) })`
  await box.json('plugin', 'add', box.write('own.mjs', layout), '--yes')
  const schemes = ['own', { name: 'packed', layout: { name: 'own', packs: true } }]
  const spec = { workloads: './tiny.yaml', density: { weights: 0.5 }, schemes }
  await box.json('run', box.write('e.yaml', JSON.stringify(spec)))
  const readNotes = async (scheme) => (await box.json('bound', '1', '--scheme', scheme)).notes
  expect(await readNotes('own')).toEqual([])
  expect(await readNotes('packed')).toEqual([expect.stringMatching(/leaves zeros out/)])
})

test('a plugin that throws or exits fails its own runs, with its name and line', async () => {
  const box = await withPlugins('bad', 'unloadable')
  box.write('unloadable.fault', 'load:throw')
  const thrown = ['options:throw', 'create:throw', 'matrix:throw', 'steering:throw']
  const faults = [...thrown, 'create:refuse', 'options:exit', 'steering:exit']
  const { code, ends } = await box.run(
    ...faults.map((fault) => failing(fault)),
    ...['unloadable', 'bad', 'romanet'],
  )
  const at = (name, line = '') => `The plugin ${name} (${box.path(`${name}.mjs`)}${line})`
  expect([code, ends]).toEqual([
    1,
    {
      ...Object.fromEntries(thrown.map((fault) => [fault, `${at('bad', ':5')} failed: boom`])),
      'create:refuse': `${at('bad', ':6')} refused: not this`,
      'options:exit': `${at('bad')} ended its worker, with the exit code 7.`,
      'steering:exit': `${at('bad')} ended its worker, with the exit code 7.`,
      unloadable: `${at('unloadable', ':5')} failed: boom`,
      bad: 'done',
      romanet: 'done',
    },
  ])
})

test('a plugin that runs out of memory, or hangs in a check, is stopped with its reason', async () => {
  const box = await withPlugins('bad', 'greedy', 'stuck')
  box.write('stuck.fault', 'load:hang')
  vi.stubEnv('NODE_OPTIONS', '--max-old-space-size=100')
  expect((await box.run(failing('steering:grow', 'greedy'), 'romanet')).ends).toEqual({
    'steering:grow': expect.stringMatching(/plugin greedy .* ran out of memory/),
    romanet: 'done',
  })
  vi.stubEnv('BANKWISE_PLUGIN_SECONDS', '1')
  const { ends } = await box.run(failing('create:hang'), failing('matrix:hang'), 'stuck', 'romanet')
  expect(ends).toEqual({
    'create:hang': expect.stringMatching(/plugin bad .* more than 1 s in create/),
    'matrix:hang': expect.stringMatching(/plugin bad .* more than 1 s to give its matrix/),
    stuck: expect.stringMatching(/plugin stuck .* more than 1 s to load/),
    romanet: 'done',
  })
  expect(await box.cli('plugin', 'add', 'stuck.mjs', '--yes')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/more than 1 s to load/),
  })

  // As after an upgrade, when no plugin has been described yet.
  rmSync(join(box.home, 'plugin-reports'), { recursive: true })
  const warned = { code: 0, stderr: expect.stringMatching(/^Warning: The plugin stuck is not/) }
  expect(await box.cli('list', 'schemes')).toMatchObject(warned)
  rmSync(box.path('in-worker'))
  expect(await box.cli('list', 'schemes')).toMatchObject(warned)
  expect(existsSync(box.path('in-worker'))).toBe(false)

  rmSync(box.path('bad.mjs'))
  mkdirSync(box.path('bad.mjs'))
  await box.json('plugin', 'remove', 'stuck')
  expect((await box.json('plugin', 'list')).plugins).toMatchObject([
    { name: 'bad', changed: true },
    { name: 'greedy', changed: false },
  ])
})

test('with one worker, a plugin that hangs holds up neither the server nor any other scheme', async () => {
  const box = await withPlugins('bad', 'good')
  vi.stubEnv('BANKWISE_PLUGIN_SECONDS', '600')
  const { origin, search } = new URL((await box.serve()).url)
  const websocket = new WebSocket(`${origin.replace('http', 'ws')}/api${search}`, { origin })
  onTestFinished(() => websocket.close())
  const api = createORPCClient(new RPCLink({ websocket }))
  const { id: projectId } = await api.projects.create({ name: 'p' })
  const content = new Blob([TINY_NETWORK])
  const { workload } = await api.workloads.importNetwork({ fileName: 'tiny.yaml', content })
  const start = async (...schemes) => {
    const sweep = { 'accelerator.batch': [1, 2, 3, 4] }
    const spec = { workloads: [workload], schemes, sweep }
    return { experiment: (await api.experiments.create({ projectId, spec })).id }
  }
  const countDone = async (id) => (await api.experiments.summary(id)).doneCount

  // Its options hang, and so does the count of its ranks, for which a comparison would wait.
  const first = await start(failing('options:hang'), 'good', 'romanet')
  await expect.poll(() => countDone(first), PATIENT).toBe(8)
  await api.experiments.cancel(first)
  await api.experiments.wait(first)
  const { runs } = await api.experiments.get(first)
  expect(runs.slice(0, 3).map(({ status }) => status)).toEqual(['cancelled', 'done', 'done'])

  // The server does not ask it again, and its worker is free again.
  const countChecks = () => readFileSync(box.path('in-worker'), 'utf8').split('options').length
  const checks = countChecks()
  const yaml = JSON.stringify({ workloads: [workload], schemes: [failing('create:hang')] })
  await api.experiments.read({ fileName: 'e.yaml', yaml })
  expect(countChecks()).toBe(checks)
  const second = await start('bad')
  await expect.poll(() => countDone(second), PATIENT).toBe(4)
})
