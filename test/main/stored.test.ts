import { expect, test } from 'vitest'
import { z } from 'zod'
import { loadWorkload, runExperiment } from '../../src/main/library'
import { STORED_DEFINITION } from '../../src/main/stored/definition'
import { STORED_SPEC } from '../../src/main/stored/experiment'
import { STORED_ACCELERATOR, STORED_DEVICE } from '../../src/main/stored/hardware'
import { defineStoredType, findVersionInFile, restore } from '../../src/main/stored/restore'
import { restoreColumn } from '../../src/main/stored/columns'
import { STORED_RESULT } from '../../src/main/stored/result'
import { STORED_POINT, STORED_SETTINGS } from '../../src/main/stored/settings'
import { STORED_WORKLOAD } from '../../src/main/stored/workload'
import { DEFINITION } from '../../src/shared/api/saved'
import { ACCELERATORS } from '../../src/sim/chip/accelerator'
import { DEVICES } from '../../src/sim/dram/standards/device'
import { SCHEMES } from '../../src/sim/experiment/schemes'
import { parseSpec } from '../../src/sim/experiment/spec'
import { STUDIES } from '../../src/sim/methods/studies'
import { NETWORKS } from '../../src/sim/workload/bundled'
import { MAX_VIEW_STEPS } from '../../src/sim/workload/limits'
import { withDensity } from '../../src/sim/workload/sparsity/apply'
import { sandbox, TINY_NETWORK } from '../support/product'
import { pingPong } from '../support/requests'

/** The value comes back as it was stored, and has no field that its schema does not know. */
function expectRestored(type, value) {
  const json = JSON.stringify(value)
  expect(JSON.stringify(restoreColumn(type, json))).toBe(json)
  expect(type.schema.parse(JSON.parse(json))).toEqual(JSON.parse(json))
}

function expectRunsRestored(runs) {
  for (const { point, settings, metrics, layers, notes, detail, search, tuning } of runs) {
    expect(metrics).not.toBeNull()
    expectRestored(STORED_POINT, point)
    expectRestored(STORED_SETTINGS, settings)
    const reports = Object.entries({ detail, search, tuning }).filter(([, report]) => report)
    expectRestored(STORED_RESULT, { metrics, layers, notes, ...Object.fromEntries(reports) })
  }
}

test("every bundled network, accelerator and device, and every study's experiments, pass their schemas unchanged", () => {
  for (const { load } of NETWORKS.entries) expectRestored(STORED_WORKLOAD, load())
  const sparse = withDensity(NETWORKS.get('alexnet').load(), { weights: '2:4', activations: 0.5 })
  expectRestored(STORED_WORKLOAD, sparse)
  for (const preset of ACCELERATORS.entries) expectRestored(STORED_ACCELERATOR, preset)
  for (const { description, ...device } of DEVICES.entries) expectRestored(STORED_DEVICE, device)
  for (const study of STUDIES.entries)
    for (const { spec } of study.experiments([])) expectRestored(STORED_SPEC, parseSpec(spec))
})

test('the results of every bundled scheme on a network pass their schemas unchanged', async () => {
  const runs = await runExperiment({
    workloads: [sandbox().write('tiny.yaml', TINY_NETWORK)],
    schemes: [...SCHEMES.names, { name: 'tuned', preset: 'romanet', tuned: true }],
    effort: 'quick',
    density: { weights: 0.5 },
    sweep: { 'dram.channels': [2] },
  })
  expect(runs).toHaveLength(SCHEMES.names.length + 1)
  for (const report of ['detail', 'search', 'tuning'])
    expect(
      runs.some((run) => run[report]),
      report,
    ).toBe(true)
  expectRunsRestored(runs)
})

test('traces, mixes, patterns and pixels, and the results of every bundled scheme on them, pass their schemas unchanged', async () => {
  const trace = sandbox().write('a.trace', pingPong(600, 2 ** 22))
  const workloads = [
    `${trace}:skipPercent=10`,
    `${trace}+${trace}`,
    'random:requests=300,footprintBytes=65536',
    'pixels:height=8,width=8',
  ]
  for (const workload of workloads) expectRestored(STORED_WORKLOAD, await loadWorkload(workload))
  const options = {
    nnamc: { regions: [{ start: 0, height: 8, width: 8 }] },
    'dream-online': { window: 200 },
  }
  const schemes = SCHEMES.names.map((name) => ({ name, mapping: options[name] }))
  const runs = await runExperiment({ workloads, schemes, effort: 'quick' })
  expect(runs.some(({ detail }) => detail.online?.adoptions > 0)).toBe(true)
  expectRunsRestored(runs)
})

test('a result keeps unknown fields, odd keys and null for NaN, and may lack what later models added', async () => {
  const [{ layers, settings, detail }] = await runExperiment({
    workloads: [sandbox().write('tiny.yaml', TINY_NETWORK)],
    schemes: ['romanet'],
  })
  const odd = JSON.parse('{"z":null,"__proto__":1,"constructor":2}')
  const { traffic, ...layer } = layers[0]
  const planner = { ...odd, name: 'mine', option: [{ any: 'thing' }] }
  const values = [
    [STORED_RESULT, { retired: 1, notes: [], metrics: odd, layers: [layer] }],
    [STORED_RESULT, { notes: [], metrics: {}, layers, detail: { ...detail, channelsAtOnce: NaN } }],
    [STORED_SETTINGS, { ...settings, scheme: { ...settings.scheme, planner } }],
    [STORED_POINT, odd],
  ]
  for (const [type, value] of values) {
    const json = JSON.stringify(value)
    expect(JSON.stringify(restoreColumn(type, json))).toBe(json)
  }
})

test('a view may be as deep as a network allows', () => {
  const network = NETWORKS.get('alexnet').load()
  let view = 0
  for (let step = 0; step < MAX_VIEW_STEPS; step++)
    view = { kind: 'concat', outer: 1, inner: 1, parts: [{ of: view, size: 1 }] }
  const json = JSON.stringify({ ...network, layers: [{ ...network.layers[0], sources: [view] }] })
  expect(JSON.stringify(restoreColumn(STORED_WORKLOAD, json))).toBe(json)
})

test('a fault is reported with its field, also inside a union or under an odd key', () => {
  const network = NETWORKS.get('alexnet').load()
  const concat = { kind: 'concat', outer: 1, inner: 1, parts: [{ of: 0, size: '3' }] }
  const spec = parseSpec({ workloads: 'alexnet', schemes: 'romanet' })
  const view = DEFINITION.parse({ kind: 'view', runs: [], plot: { kind: 'bars', metric: 'm' } })
  const faults = [
    [
      STORED_WORKLOAD,
      { ...network, layers: [{ ...network.layers[0], sources: [concat] }] },
      'damaged workload: layers.0.sources.0.parts.0.size: ',
    ],
    [STORED_SPEC, { ...spec, sweep: JSON.parse('{"__proto__":1}') }, 'sweep.__proto__: '],
    [STORED_DEFINITION, { ...view, plot: { ...view.plot, where: undefined } }, 'plot.where: '],
  ]
  for (const [type, value, message] of faults)
    expect(() => restoreColumn(type, JSON.stringify(value))).toThrow(message)
})

test("a value gets the upgrades that came after its file's format, in order, and is then validated", () => {
  const type = defineStoredType('time', z.object({ ps: z.number() }), [
    { fileFormat: 2, apply: (us) => ({ ns: us * 1000 }) },
    { fileFormat: 4, apply: ({ ns }) => ({ ps: ns * 1000 }) },
  ])
  const fromFile = (value, format) => restore(type, value, findVersionInFile(type, format))
  expect([1, 2, 3, 4].map((format) => findVersionInFile(type, format))).toEqual([1, 2, 2, 3])
  expect([fromFile(1, 1), fromFile({ ns: 1000 }, 3), fromFile({ ps: 1e6 }, 4)]).toEqual(
    Array(3).fill({ ps: 1e6 }),
  )
  expect(() => fromFile({ ns: 1000 }, 4)).toThrow(/^ps: /)
})
