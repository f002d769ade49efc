import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { isStaleWrite } from '../../src/shared/api/stale-write'
import { arrange } from '../../src/shared/compare/arrange'
import { toRow } from '../../src/shared/compare/run-to-row'
import { assignLooks, chooseSchemeNumber } from '../../src/shared/figure/palette'
import { writeExperimentYaml } from '../../src/shared/text/experiment-yaml'
import { parseYaml } from '../../src/sim/base/yaml'
import { parseSpec } from '../../src/sim/experiment/spec'
import { connect } from '../support/api'
import {
  buildChip,
  buildDevice,
  getRuns,
  ONE_LAYER,
  ownScheme,
  repeatExactly,
  TRACE,
  transfer,
} from '../support/content'
import { sandbox } from '../support/product'

const RELEASED = join(import.meta.dirname, '../stored/format-7-library')
const kind = 'accelerators'
const readSpec = (text) => parseSpec(parseYaml(text, 'test').value)
const listNumbers = async (api, id) =>
  Object.fromEntries((await getRuns(api, id)).map((run) => [run.scheme, run.schemeNumber]))

test('an experiment repeats on the accelerator that it had, once that is renamed, removed or replaced', async () => {
  const { api, projectId, finish } = await connect()
  const slow = buildChip('Mine', 100)
  await api.library.add({ kind, item: slow })
  const { workload } = await api.workloads.importNetwork({
    fileName: 'n.yaml',
    content: new Blob([ONE_LAYER]),
  })
  const source = `# Table 2\nworkloads: ${workload}\naccelerator: Mine # the slow one\nschemes: [romanet]\n`
  const { id } = await api.experiments.create({ projectId, spec: readSpec(source), source })
  expect(await repeatExactly(api, id)).toMatchObject({ yaml: source, notes: [] })

  await api.library.replace({ kind, before: slow, item: { ...slow, name: 'Ours' } })
  expect((await repeatExactly(api, id)).notes).toEqual([expect.stringMatching(/now called "Ours"/)])
  await api.library.remove({ kind, name: 'Ours' })
  expect((await repeatExactly(api, id)).notes).toEqual([
    expect.stringMatching(/not in the library/),
  ])
  await api.library.add({ kind, item: buildChip('Mine', 1000) })
  const { yaml, notes, runs } = await repeatExactly(api, id)
  expect(notes).toEqual([expect.stringMatching(/"Mine" has been edited or replaced/)])
  expect(yaml.replace(/@[\da-f]{12}/, '@HASH')).toBe(source.replace('Mine', 'Mine@HASH'))
  expect(runs[0].cached).toBe(true)

  const fast = await finish(ONE_LAYER, { accelerator: 'Mine', schemes: 'romanet' })
  expect(fast.runs[0].metrics.latencyUs).toBeLessThan(runs[0].metrics.latencyUs)
  const other = await connect()
  await expect(
    other.api.experiments.count({ spec: { ...readSpec(yaml), workloads: 'alexnet' } }),
  ).rejects.toThrow(/^accelerator.preset: This data folder has no accelerator Mine@/)
  const { experiments } = await transfer(api, projectId, other.api)
  expect((await other.api.library.list()).accelerators).toMatchObject([{ clockMHz: 1000 }])
  const clocks = []
  for (const each of [experiments[0], experiments.at(-1)])
    clocks.push((await repeatExactly(other.api, each)).runs[0].settings.accelerator.clockMHz)
  expect(clocks).toEqual([100, 1000])
})

test('two things of one name stay apart in a comparison, and in a sweep', async () => {
  const { api, finish } = await connect()
  const items = {
    accelerators: [buildChip('Mine', 100), buildChip('Mine', 1000), 'accelerator', /100 MHz/],
    devices: [buildDevice('Mine', 1), buildDevice('Mine', 2), 'dram', /version 1/],
  }
  for (const [kind, [before, item, field, label]] of Object.entries(items)) {
    await api.library.add({ kind, item: before })
    const first = await finish(ONE_LAYER, { [field]: 'Mine', schemes: 'romanet' })
    await api.library.replace({ kind, before, item })
    const second = await finish(ONE_LAYER, { [field]: 'Mine', schemes: 'romanet' })
    const runs = await api.runs.get({ runs: [first.runs[0].id, second.runs[0].id] })
    const labels = arrange(runs.map(toRow), 'scheme').cases.map((each) => each.label)
    expect(new Set(labels).size).toBe(2)
    expect(labels[0]).toMatch(label)

    const [earlier] = /Mine@\w+/.exec((await api.experiments.source(first.id)).yaml)
    const both = await finish(ONE_LAYER, {
      sweep: { [field]: [earlier, 'Mine'] },
      schemes: 'romanet',
    })
    expect(both.runs.map(({ point }) => point[field])).toEqual([earlier, 'Mine'])
    expect(both.runs.map(({ metrics }) => metrics)).toEqual(runs.map(({ metrics }) => metrics))
  }
})

test('a change to the library that is based on an older state is refused', async () => {
  const { api } = await connect()
  const before = buildChip('Mine', 100)
  await api.library.add({ kind, item: before })
  await api.library.replace({ kind, before, item: buildChip('Mine', 200) })
  const { workload } = await api.workloads.importNetwork({
    fileName: 'n.yaml',
    content: new Blob([ONE_LAYER]),
  })
  await api.library.relabel({ workload, fileName: 'First', before: 'n.yaml' })
  const refusals = await Promise.all(
    [
      api.library.replace({ kind, before, item: buildChip('Other', 100) }),
      api.library.remove({ kind, name: 'Mine', before }),
      api.library.relabel({ workload, fileName: 'Second', before: 'n.yaml' }),
    ].map((call) => call.catch(isStaleWrite)),
  )
  expect(refusals).toEqual([true, true, true])
  await expect(
    api.library.replace({ kind, before: buildChip('Mine', 200), item: buildChip('DASC', 200) }),
  ).rejects.toThrow(/is taken/)
  await api.workloads.importNetwork({ fileName: 'n.yaml', content: new Blob([ONE_LAYER]) })
  expect(await api.library.list()).toMatchObject({
    accelerators: [{ name: 'Mine', clockMHz: 200 }],
    workloads: [{ fileName: 'First' }],
  })
})

test.each([
  'workloads: [a.onnx] # a file\naccelerator: chip.yaml # another\nschemes: [romanet] # ours\n',
  '# top\nworkloads: alexnet\naccelerator: &a {batch: 2} # shared\nschemes: dasc\nsweep: {accelerator: [*a]}\n',
  'workloads: [alexnet]\nschemes:\n  # first\n  - rbc\n  - brc # second\nsweep:\n  dram.channels: [1, 2] # gone\n',
  'not: [valid # kept\n',
])('a text is rewritten to what ran, with all its comments: %j', (former) => {
  const spec = parseSpec({
    workloads: 'vgg16',
    accelerator: buildChip('chip', 5),
    schemes: 'romanet',
    tuned: true,
  })
  const text = writeExperimentYaml(spec, former)
  expect(readSpec(text)).toEqual(spec)
  for (const comment of former.match(/# \w+/g)) expect(text).toContain(comment)
})

test('a text that named files repeats without them, also in the CLI', async () => {
  const box = sandbox()
  const { api, projectId } = await connect(box.home)
  const { workload } = await api.workloads.importNetwork({
    fileName: 'n.yaml',
    content: new Blob([ONE_LAYER]),
  })
  await api.library.add({ kind: 'devices', item: buildDevice('Slow', 2) })
  const source = 'workloads: [n.yaml] # small\ndram: Slow\nschemes: [romanet]\n'
  const spec = { ...readSpec(source), workloads: [workload] }
  const { id } = await api.experiments.create({ projectId, spec, source })
  await api.library.remove({ kind: 'devices', name: 'Slow' })
  await api.library.relabel({ workload, fileName: null })
  const { yaml, notes, runs } = await repeatExactly(api, id)
  expect(yaml).toContain('# small')
  expect(notes.join('\n')).toMatch(
    /device "Slow" is not[^]*network "tiny" is not[^]*named files.*workloads/,
  )
  const again = await box.json('run', box.write('again.yaml', yaml))
  expect(again.runs[0].provenance).toEqual(runs[0].provenance)
})

test("a scheme's look travels with its project, and means the same scheme in a co-author's copy", async () => {
  const own = await connect()
  const first = await own.finish(ONE_LAYER, { schemes: ownScheme('ours') })
  const { id } = await own.finish(ONE_LAYER, { schemes: ['ours+', 'ours'].map(ownScheme) })
  await own.api.experiments.update({ ...first.id, changes: { state: 'deleted' } })
  const looks = { ours: 1, 'ours+': 2 }
  const { api, finish, projectId } = await connect()
  await finish(ONE_LAYER, { schemes: ownScheme('theirs') })
  const [imported] = (await transfer(own.api, own.projectId, api)).experiments
  expect(await listNumbers(api, imported)).toEqual(looks)

  const project = await own.api.projects.duplicate({ projectId: own.projectId })
  const [copy] = await own.api.experiments.list({ projectId: project.id })
  expect(await listNumbers(own.api, copy.id)).toEqual(looks)
  const empty = await own.api.projects.create({ name: 'Empty' })
  const moved = await own.api.experiments.duplicate({ ...id, projectId: empty.id })
  expect(await listNumbers(own.api, moved.id)).toEqual(looks)
  // There, the first look means "theirs".
  const beside = await api.experiments.duplicate({ experiment: imported, projectId })
  expect(await listNumbers(api, beside.id)).toEqual({ ours: 3, 'ours+': 2 })
})

test('schemes do not share a colour while another is free', () => {
  expect(chooseSchemeNumber([10, 2])).toBe(3)
  const looks = assignLooks(['a', 'b'].map((scheme) => ({ scheme, schemeNumber: 1 })))
  expect(looks.get('a').color).not.toBe(looks.get('b').color)
})

test('any intact copy of a trace serves, and runs without one can be resumed', async () => {
  const box = sandbox()
  const { api, projectId } = await connect(box.home)
  mkdirSync(box.path('copy'))
  const [first, second] = ['a.trace', 'copy/a.trace'].map((name) => box.write(name, TRACE))
  const { workload } = await api.workloads.linkTrace({ path: first })
  await api.workloads.linkTrace({ path: second })
  let readQueue = 1
  const run = async () => {
    const spec = { workloads: workload, schemes: 'rbc', dram: { readQueue: ++readQueue } }
    const { id } = await api.experiments.create({ projectId, spec })
    return { experiment: id, ...(await getRuns(api, id))[0] }
  }
  expect((await api.workloads.ofRun({ run: (await run()).id })).path).toBe(first)
  rmSync(second)
  expect((await run()).status).toBe('done')
  writeFileSync(second, TRACE)
  writeFileSync(first, TRACE.replace('W', 'R'))
  expect(await run()).toMatchObject({ status: 'done', metrics: { dramWriteBytes: 64 } })
  const exported = await api.projects.export({ projectId })
  expect(String(gunzipSync(await exported.bytes()))).not.toContain(box.path(''))

  renameSync(second, box.path('away'))
  writeFileSync(first, 'no trace at all')
  const { experiment, ...changed } = await run()
  expect(changed).toMatchObject({ status: 'failed', error: expect.stringMatching(/has changed/) })
  rmSync(first)
  const missing = await box.cli('resume', experiment)
  expect(missing.stderr).toMatch(/Cannot read .*a.trace: .*Put the trace back.*bankwise resume/)
  renameSync(box.path('away'), second)
  expect((await box.json('resume', experiment)).runs[0].status).toBe('done')
})

/** A release has another version of the model, so only the runs' inputs can be the same. */
const listInputs = (runs) =>
  runs.map(({ point, settings, provenance }) => [point, settings, provenance.workloadHash])

/** The release made these experiments. Then Gone was removed, Mine and Slow were replaced, and a trace went missing. */
async function expectReleasedToRepeat({ api }, [named, swept, trace]) {
  expect((await repeatExactly(api, named, listInputs)).notes.join('\n')).toMatch(
    /"Mine" has been edited.*\n.*"Slow" has been edited.*\n.*version 5 of the model/,
  )
  const { yaml } = await repeatExactly(api, swept, listInputs)
  expect(yaml).toMatch(/\[Mine@\w+, Gone@\w+, Same, dasc\]/)
  await api.workloads.linkTrace({ path: sandbox().write('renamed.trace', TRACE) })
  await api.experiments.resume({ experiment: trace })
  expect(await getRuns(api, trace)).toMatchObject([{ status: 'done' }])
}

test("a release's data folder gets its experiments' hardware from their runs, and keeps its looks", async () => {
  const { home } = sandbox()
  mkdirSync(home)
  writeFileSync(
    join(home, 'bankwise.db'),
    gunzipSync(readFileSync(join(RELEASED, 'bankwise.db.gz'))),
  )
  const own = await connect(home)
  await expectReleasedToRepeat(own, ['1', '2', '4'])
  await repeatExactly(own.api, '3', listInputs)
  expect(await listNumbers(own.api, '1')).toEqual({ 'ours+': 1, ours: 2 })
  expect(await listNumbers(own.api, '3')).toEqual({ ours: 2 })
})

test("so does a release's project file, which has only the namesakes", async () => {
  const own = await connect()
  const content = new Blob([readFileSync(join(RELEASED, 'project.bankwise'))])
  await own.api.projects.import({ fileName: 'p.bankwise', content })
  await expectReleasedToRepeat(own, ['1', '2', '3'])
})
