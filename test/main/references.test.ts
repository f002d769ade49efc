import { describe, expect, test } from 'vitest'
import { upgradeExperimentNames } from '../../src/shared/api/named-experiments'
import { DEFINITION } from '../../src/shared/api/saved'
import { connect } from '../support/api'
import { TINY_NETWORK } from '../support/product'

const numbersIn = (csv) =>
  csv.split('\n').map((line) => line.split(',').filter((cell) => /^[\d.]+$/.test(cell)))

test("a figure's numbers are the same after any rename, duplication, export and import", async () => {
  const { api, projectId, finish } = await connect()
  // The names are alike, so that only an id tells the experiments apart.
  const made = []
  for (const device of ['DDR3-1600K-2Gb-x8', 'DDR4-2400R-4Gb-x8', 'DDR4-3200AA-8Gb-x8'])
    made.push(await finish(TINY_NETWORK, { name: 'Same', dram: device }))
  const runs = made.flatMap((each) => each.runs.map(({ id }) => id))
  const [first, second, third] = made.map(({ experiment }) => `Same (${experiment.id})`)
  const panel = (plot, edits = {}) => ({
    source: { runs, plot: { kind: 'bars', metric: 'latencyUs', ...plot } },
    edits,
  })
  const panels = [
    panel({ by: 'experiment', baseline: second }, { hidden: [first], seriesOrder: [third] }),
    panel({ where: { experiment: third } }),
    panel({ kind: 'heat', x: 'experiment', y: 'scheme', by: 'experiment', baseline: third }),
  ]
  await api.saved.create({ projectId, name: 'F', definition: { kind: 'figure', panels } })
  const read = async (project, on = api) => {
    const [{ definition: sheet }] = await on.saved.list({ projectId: project })
    return (await on.figures.export({ sheet, title: '', format: 'csv' })).text()
  }

  const csv = await read(projectId)
  const latency = (index) => made[index].runs[0].metrics.latencyUs
  expect(numbersIn(csv)[1].map(Number)).toEqual([expect.closeTo(latency(2) / latency(1), 12), 1])

  await api.experiments.update({ ...made[1].id, changes: { name: 'Other (1)' } })
  await api.projects.update({ projectId, changes: { name: 'Renamed' } })
  expect(numbersIn(await read(projectId))).toEqual(numbersIn(csv))
  expect(await read(projectId)).toContain('over Other (1) (2)')

  const copy = await api.projects.duplicate({ projectId })
  expect(numbersIn(await read(copy.id))).toEqual(numbersIn(csv))

  const file = {
    fileName: 'p.bankwise',
    content: await api.projects.export({ projectId: copy.id }),
  }
  const elsewhere = await connect()
  await elsewhere.finish(TINY_NETWORK)
  for (const on of [api, elsewhere.api]) {
    const { project } = await on.projects.import(file)
    expect(numbersIn(await read(project.id, on))).toEqual(numbersIn(csv))
  }
})

describe('a stored "name (id)"', () => {
  const KNOWN = [
    { id: '7', name: 'net: a, b', formerId: '7' },
    { id: '8', name: 'New name', formerId: '8' },
  ]
  const upgrade = (plot, edits = {}) => {
    const source = { runs: [], plot: { kind: 'bars', metric: 'm', ...plot } }
    const sheet = DEFINITION.parse({ kind: 'figure', panels: [{ source, edits }] })
    const [panel] = upgradeExperimentNames(sheet, () => KNOWN).panels
    return { ...panel.source.plot, ...panel.edits }
  }

  test.each([
    ['as it was saved', 'net: a, b (7)', 'experiment #7'],
    ['after a rename', 'Old name (8)', 'experiment #8'],
    ['in a copy, where its id is that of another', 'net: a, b (8)', 'experiment #7'],
    ['only if it is there', 'Gone (3)', 'Gone (3)'],
  ])('is found %s', (_, stored, meant) => {
    expect(
      upgrade({ by: 'experiment', baseline: stored, where: { experiment: stored } }),
    ).toMatchObject({
      baseline: meant,
      where: { experiment: meant },
    })
  })

  test('is found inside a label, and a scheme or a workload of that form stays', () => {
    const edits = { names: { '16 KiB, net: a, b (7): dasc': 'X', 'net (8)': 'Y' } }
    expect(upgrade({ baseline: 'mine (8)', case: 'u, New name (8)' }, edits)).toMatchObject({
      baseline: 'mine (8)',
      case: 'u, experiment #8',
      names: { '16 KiB, experiment #7: dasc': 'X', 'net (8)': 'Y' },
    })
  })
})
