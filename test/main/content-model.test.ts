// Two co-authors change their libraries and projects at random, and send each other projects. The model is
// what each library should hold, and what each experiment's runs were when it was made.

import fc from 'fast-check'
import { stringify } from 'yaml'
import { expect, test } from 'vitest'
import { connect } from '../support/api'
import {
  buildChip,
  buildDevice,
  getRuns,
  listOutcomes,
  ONE_LAYER,
  ownScheme,
  repeatExactly,
  TRACE,
  transfer,
} from '../support/content'
import { sandbox } from '../support/product'

const NAMES = ['A', 'B', 'C']
const SCHEMES = ['ours', 'ours+', 'theirs']
const KINDS = {
  accelerators: {
    build: (name, n) => buildChip(name, 100 * n),
    read: (item) => item.clockMHz / 100,
  },
  devices: { build: buildDevice, read: (item) => item.tCkNs },
}

const pick = (list, index) => list[index % list.length]
const listLooks = (runs) => runs.map(({ scheme, schemeNumber }) => [scheme, schemeNumber])

async function createAuthor() {
  const { api, projectId } = await connect()
  const network = await api.workloads.importNetwork({
    fileName: 'n.yaml',
    content: new Blob([ONE_LAYER]),
  })
  const trace = await api.workloads.linkTrace({ path: sandbox().write('a.trace', TRACE) })
  const workloads = [network, trace].map(({ workload }) => workload)
  const library = { accelerators: new Map(), devices: new Map() }
  const author = {
    api,
    workloads,
    library,
    projects: [projectId],
    experiments: new Map(),
    undos: [],
  }
  for (const kind of Object.keys(KINDS)) await changeItem(author, kind, undefined, ['A', 1])
  return author
}

/** Turns one item, as `[name, value]`, into another. Either may be absent. */
async function changeItem({ api, library }, kind, from, to) {
  const [before, item] = [from, to].map((each) => each && KINDS[kind].build(...each))
  if (before && item) await api.library.replace({ kind, before, item })
  else if (item) await api.library.add({ kind, item })
  else await api.library.remove({ kind, name: before.name, before })
  if (from) library[kind].delete(from[0])
  if (to) library[kind].set(...to)
}

async function changeWithUndo(author, kind, from, to) {
  await changeItem(author, kind, from, to)
  author.undos.push(() => changeItem(author, kind, to, from))
}

/** Records the copies of experiments, which must have the looks of their originals. */
async function adoptCopies(from, originals, to, projectId) {
  const copies = (await to.api.experiments.list({ projectId })).toReversed()
  expect(copies).toHaveLength(originals.length)
  to.projects.push(projectId)
  for (const [index, { id }] of originals.toReversed().entries()) {
    to.experiments.set(copies[index].id, from.experiments.get(id))
    expect(listLooks(await getRuns(to.api, copies[index].id))).toEqual(
      listLooks(await getRuns(from.api, id)),
    )
  }
}

const STEPS = {
  async addOrEdit(author, { kind, a, b }) {
    const name = pick(NAMES, a)
    const value = author.library[kind].get(name)
    await changeWithUndo(author, kind, value && [name, value], [name, 1 + (b % 3)])
  },
  async rename(author, { kind, a, b }) {
    const from = pick([...author.library[kind]], a)
    const name = pick(
      NAMES.filter((each) => !author.library[kind].has(each)),
      b,
    )
    if (from && name) await changeWithUndo(author, kind, from, [name, from[1]])
  },
  async remove(author, { kind, a }) {
    const from = pick([...author.library[kind]], a)
    if (from) await changeWithUndo(author, kind, from, undefined)
  },
  async relabel({ api, workloads, undos }, { a, b }) {
    const workload = pick(workloads, a)
    const before =
      (await api.workloads.list()).find((each) => each.workload === workload)?.fileName ?? null
    const fileName = pick([null, ...NAMES], b)
    await api.library.relabel({ workload, fileName, before })
    undos.push(() => api.library.relabel({ workload, fileName: before, before: fileName }))
  },
  async deleteExperiment({ api, experiments, undos }, { a }) {
    const experiment = pick([...experiments.keys()], a)
    if (!experiment) return
    const { state } = await api.experiments.summary({ experiment })
    await api.experiments.update({ experiment, changes: { state: 'deleted' } })
    undos.push(() => api.experiments.update({ experiment, changes: { state } }))
  },
  undo: ({ undos }) => undos.pop()?.(),
  async run({ api, library, workloads, projects, experiments }, { a, b }) {
    const presets = [...library.accelerators.keys(), 'default']
    const device = pick([...library.devices.keys()], b)
    const hardware = pick(
      [
        { accelerator: pick(presets, b) },
        { accelerator: { preset: presets[0].toLowerCase(), batch: 2 } },
        { sweep: { 'accelerator.preset': presets.slice(0, 2) } },
        { sweep: { accelerator: [presets[0], { preset: presets[0], clockMHz: 50 }] } },
      ],
      a,
    )
    const schemes = [ownScheme(pick(SCHEMES, b))]
    const spec = { workloads: pick(workloads, a >> 2), schemes, dram: { device }, ...hardware }
    const source = `# kept\n${stringify(spec)}`
    const { id } = await api.experiments.create({ projectId: pick(projects, a), spec, source })
    const runs = await getRuns(api, id)
    expect(runs.map(({ status }) => status)).toEqual(runs.map(() => 'done'))
    if (device) expect(runs[0].settings.dram.device.tCkNs).toBe(library.devices.get(device))
    experiments.set(id, listOutcomes(runs))
  },
  async runAgain({ api, experiments }, { a }) {
    const experiment = pick([...experiments.keys()], a)
    if (experiment)
      experiments.set((await repeatExactly(api, experiment)).id, experiments.get(experiment))
  },
  async duplicate({ api, projects, experiments }, { a, b }) {
    const experiment = pick([...experiments.keys()], a)
    if (!experiment) return
    const { id } = await api.experiments.duplicate({ experiment, projectId: pick(projects, b) })
    experiments.set(id, experiments.get(experiment))
  },
  async send(author, { a, b }, authors) {
    const projectId = pick(author.projects, a)
    const to = pick(authors, b)
    const originals = await author.api.experiments.list({ projectId })
    await adoptCopies(
      author,
      originals,
      to,
      (await transfer(author.api, projectId, to.api)).projectId,
    )
    // An import may add items under free names, which an undo could need. It changes no other.
    to.undos.length = 0
    const listed = await to.api.library.list()
    for (const [kind, { read }] of Object.entries(KINDS))
      for (const item of listed[kind])
        if (!to.library[kind].has(item.name)) to.library[kind].set(item.name, read(item))
  },
}

async function expectLibrary({ api, library }) {
  const listed = await api.library.list()
  for (const [kind, { read }] of Object.entries(KINDS))
    expect(new Map(listed[kind].map((item) => [item.name, read(item)]))).toEqual(library[kind])
}

const STEP = fc.record({
  name: fc.constantFrom(...Object.keys(STEPS), 'run', 'run', 'addOrEdit'),
  who: fc.nat(1),
  kind: fc.constantFrom(...Object.keys(KINDS)),
  a: fc.nat(23),
  b: fc.nat(23),
})

test('after random renames, edits, deletions, undos, exports and imports, every experiment repeats', async () => {
  let outdated = 0
  const property = fc.asyncProperty(
    fc.array(STEP, { minLength: 50, maxLength: 50 }),
    async (steps) => {
      const authors = [await createAuthor(), await createAuthor()]
      for (const step of steps) {
        await STEPS[step.name](authors[step.who], step, authors)
        await expectLibrary(authors[step.who])
      }
      for (const { api, experiments } of authors) {
        for (const [id, outcomes] of experiments) {
          const { runs, yaml } = await repeatExactly(api, id)
          expect(listOutcomes(runs)).toEqual(outcomes)
          expect(yaml).toContain('# kept')
          if (yaml.includes('@')) outdated++
        }
      }
    },
  )
  await fc.assert(property, {
    seed: 3,
    numRuns: Number(process.env.MODEL_RUNS ?? 3),
    endOnFailure: true,
  })
  // Otherwise the steps would have tested nothing.
  expect(outdated).toBeGreaterThan(10)
})
