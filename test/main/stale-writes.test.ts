import fc from 'fast-check'
import { expect, test } from 'vitest'
import { mergeEdits } from '../../src/shared/api/merge'
import { isStaleWrite } from '../../src/shared/api/stale-write'
import { connect } from '../support/api'
import { SLOW_NETWORK, TINY_NETWORK } from '../support/product'

const PLOT = { kind: 'bars', metric: 'latencyUs', by: 'scheme', where: {} }
const panel = (run, edits = {}) => ({ source: { runs: [String(run)], plot: PLOT }, edits })
const sheet = (...panels) => ({ kind: 'figure', style: 'ieee', panels })
const merge = (base, mine, theirs, side?) => mergeEdits({ base, mine, theirs }, side)
const failsAsStale = (write) => write.then(() => false, isStaleWrite)

test('a write is refused if a field that it expects has changed, and only then', async () => {
  const { api, projectId, finish } = await connect()
  const { id, runs } = await finish(TINY_NETWORK)
  const definition = { kind: 'view', runs: runs.map((run) => run.id), plot: PLOT }
  const view = await api.saved.create({ projectId, name: 'View', definition })
  const things = [
    {
      update: (input) => api.projects.update({ projectId, ...input }),
      read: async () => (await api.projects.list())[0],
      field: 'notes',
      values: ['', 'theirs', 'mine'],
    },
    {
      update: (input) => api.experiments.update({ ...id, ...input }),
      read: () => api.experiments.summary(id),
      field: 'tags',
      values: [[], ['theirs'], ['mine']],
    },
    {
      update: (input) => api.saved.update({ id: view.id, ...input }),
      read: () => api.saved.get({ id: view.id }),
      field: 'definition',
      values: ['bars', 'lines', 'heat'].map((kind) => ({ ...definition, plot: { ...PLOT, kind } })),
    },
  ]
  for (const { update, read, field, values } of things) {
    const [first, theirs, mine] = values.map((value) => ({ [field]: value }))
    const { name } = await read()
    await update({ changes: theirs, expected: first })
    expect(await failsAsStale(update({ changes: { ...mine, name: 'x' }, expected: first }))).toBe(
      true,
    )
    expect(await read()).toMatchObject({ ...theirs, name })
    // Another field, the same write once more, and a caller that expects nothing.
    await update({ changes: { name: 'Renamed' }, expected: { name } })
    await update({ changes: theirs, expected: first })
    await update({ changes: mine })
    expect(await read()).toMatchObject({ ...mine, name: 'Renamed' })
  }
})

test('a stale deletion cancels no run', async () => {
  const { api, projectId, start, statuses } = await connect()
  const id = await start(SLOW_NETWORK, { schemes: ['smartshuttle'] })
  const stale = { changes: { state: 'deleted' }, expected: { name: 'Older' } }
  expect(await failsAsStale(api.experiments.update({ ...id, ...stale }))).toBe(true)
  expect(await failsAsStale(api.projects.update({ projectId, ...stale }))).toBe(true)
  expect(await statuses(id)).not.toContain('cancelled')
})

test('edits to different things merge', () => {
  const [a, b, c] = [1, 2, 3].map((run) => panel(run))
  const captioned = panel(1, { caption: 'A' })
  const cases = [
    [sheet(a), sheet(captioned), sheet(a, b), sheet(captioned, b)],
    [sheet(a), sheet(captioned), sheet(a, a), sheet(captioned, a)],
    [sheet(a, b), sheet(captioned, b), sheet(b, a), sheet(b, captioned)],
    [sheet(a), sheet(a, b), sheet(a, c), sheet(a, b, c)],
    [sheet(b, a), sheet(a), sheet(b, captioned), sheet(captioned)],
    [sheet(b), sheet(a, b), sheet(b, c), sheet(a, b, c)],
    [
      { tags: ['a', 'b'] },
      { tags: ['b', 'c'] },
      { tags: ['a', 'b', 'd'] },
      { tags: ['b', 'd', 'c'] },
    ],
    [
      {},
      { names: { constructor: 'x' } },
      { names: { b: 'y' } },
      { names: { constructor: 'x', b: 'y' } },
    ],
  ]
  for (const [base, mine, theirs, value] of cases)
    expect(merge(base, mine, theirs)).toEqual({ value, conflicts: [] })
})

test('a conflict names its field, and either side can be had', () => {
  const [a, b, c] = [1, 2, 3].map((run) => panel(run))
  const many = Array.from({ length: 11 }, (_, run) => panel(10 + run))
  const mine = panel(1, { caption: 'Mine' })
  const cases = [
    [sheet(a), sheet(mine), sheet(panel(1, { caption: 'Theirs' })), 'panels.0.edits.caption'],
    [sheet(b, a), sheet(b, mine), sheet(b), 'panels.1'],
    [sheet(a, b, c), sheet(b, a, c), sheet(a, c, b), 'panels.order'],
    [sheet(a, b), sheet(a), sheet(b), 'panels'],
    [sheet(...many), sheet(...many, a), sheet(...many, b), 'panels'],
  ]
  for (const [base, here, theirs, path] of cases) {
    const { value, conflicts } = merge(base, here, theirs)
    expect(conflicts.map((conflict) => conflict.path.join('.'))).toEqual([path])
    expect(value).toEqual(here)
    expect(merge(base, here, theirs, 'theirs').value).toEqual(theirs)
  }
})

test('no merge drops a caption or a new panel without a conflict', () => {
  const steps = fc.array(fc.tuple(fc.constantFrom('type', 'add', 'move', 'remove'), fc.nat(9)), {
    maxLength: 4,
  })
  const base = [1, 1, 2, 3].map((run) => panel(run))
  const play = (side, list) =>
    list.reduce((panels, [step, number], turn) => {
      const at = number % panels.length
      const edits = { caption: `${side} ${turn}` }
      if (step === 'type') return panels.with(at, { ...panels[at], edits })
      if (step === 'add') return [...panels, panel(number, edits)]
      const others = panels.toSpliced(at, 1)
      return step === 'move' ? [panels[at], ...others] : others.length > 0 ? others : panels
    }, base)
  const captions = (panels) => panels.flatMap(({ edits }) => edits.caption ?? []).sort()
  fc.assert(
    fc.property(steps, steps, (mySteps, theirSteps) => {
      const mine = play('mine', mySteps)
      const theirs = play('theirs', theirSteps)
      const { value, conflicts } = merge(sheet(...base), sheet(...mine), sheet(...theirs))
      if (conflicts.length === 0)
        expect(captions(value.panels)).toEqual(captions([...mine, ...theirs]))
      else expect(captions(value.panels)).toEqual(expect.arrayContaining(captions(mine)))
    }),
    { seed: 1, numRuns: 1000 },
  )
})
