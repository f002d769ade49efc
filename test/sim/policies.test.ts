// Toy policies, added to the registries as a new module would add them.
import { describe, expect, test, vi } from 'vitest'
import { offerAll, violationsIn } from '../support/dram'

/** Test files share their modules, so the toys go into a private copy of the simulator. */
async function loadPrivateCopy() {
  vi.resetModules()
  const modules = await Promise.all([
    import('../../src/sim/base/form'),
    import('../../src/sim/base/schema'),
    import('../../src/sim/dram/controller/policies'),
    import('../../src/sim/dram/engine'),
    import('../../src/sim/dram/standards/standards'),
    import('../../src/sim/dram/logs/command-log'),
    import('../../src/sim/dram/standards/commands'),
    import('../../src/sim/dram/standards/device'),
    import('../../src/sim/dram/system'),
    import('../../src/sim/mapping/field-order'),
    import('../../src/sim/run/notes'),
  ])
  vi.resetModules()
  return Object.assign({}, ...modules)
}

const sim = await loadPrivateCopy()

sim.SCHEDULERS.add({
  name: 'youngest-first',
  description: 'The youngest request that is ready.',
  pick: (queue, view) => queue.findLast((request) => view.isReady(request)),
})

sim.PAGE_POLICIES.add({
  name: 'adaptive',
  description: 'Closes a row with the last queued request for it.',
  sharesRows: true,
  closesRow: (request, queue) =>
    !queue.some(
      (other) => other !== request && other.bank === request.bank && other.row === request.row,
    ),
})

sim.REFRESH_POLICIES.add({
  name: 'staggered',
  description: 'Refreshes the ranks in turn, while the others work on.',
  intervalCycles: ({ timingCycles, ranks }) => timingCycles.REFI / ranks,
  listRefreshes: ({ ranks, banksPerRank }, round) => [
    {
      firstBank: (round % ranks) * banksPerRank,
      bankCount: banksPerRank,
      precharge: sim.PREA,
      command: sim.REF,
      blocks: 'own-banks',
    },
  ],
})

const TOYS = { scheduler: 'youngest-first', pagePolicy: 'adaptive', refreshPolicy: 'staggered' }
const BUNDLED = {
  scheduler: ['fr-fcfs', 'first-ready', 'fcfs'],
  pagePolicy: ['open', 'closed'],
  refreshPolicy: ['all-bank'],
}

/** Reads and writes to few rows, so that hits and conflicts are both common. */
const REQUESTS = Array.from({ length: 6000 }, (_, index) => [
  ((index * 2_654_435_761) % 65_521) % 2 ** 14,
  index % 3 === 0,
])

function buildSystem({ refreshPolicy, ...settings }) {
  const system = sim.buildDramSystem(sim.validate(sim.DRAM_SETTINGS, { ranks: 2, ...settings }))
  return refreshPolicy ? { ...system, refreshPolicy } : system
}

function run(settings, requests = REQUESTS) {
  const system = buildSystem(settings)
  const matrix = sim.fieldOrder('row:bank:rank:bankgroup:column')(sim.fieldWidths(system))
  const log = []
  const listener = sim.createLogWriter(system, (line) => log.push(line))
  const engine = new sim.DramEngine(system, matrix, listener)
  offerAll(engine, requests)
  const stats = engine.drain()
  return { log, stats, notes: sim.dramNotes(system, { matrix }) }
}

const listEngineNotes = ({ notes }) => notes.filter((note) => note.includes('stepper'))

describe.each(Object.entries(TOYS))('a new %s', (kind, name) => {
  test('runs on the stepper with a note, and gives results of its own', () => {
    const toy = run({ [kind]: name })
    const reference = run({ [kind]: name, engine: 'reference' })
    expect(toy.log).toEqual(reference.log)
    expect(listEngineNotes(toy)).toEqual([expect.stringContaining(name)])
    expect(listEngineNotes(reference)).toEqual([])
    for (const bundledName of BUNDLED[kind]) {
      const bundled = run({ [kind]: bundledName })
      expect(toy.stats.cycles, bundledName).not.toBe(bundled.stats.cycles)
      expect(listEngineNotes(bundled)).toEqual([])
    }
  })
})

test.each(sim.STANDARD_NAMES)(
  'the toys break no rule of %s, alone or together',
  async (standard) => {
    const device = sim.DEVICES.entries.find((each) => each.standard === standard)
    const ranks = Math.min(2, sim.maxRanks(device))
    const alone = Object.entries(TOYS).map(([kind, name]) => ({ [kind]: name }))
    for (const toys of [...alone, TOYS]) {
      const { log, stats } = run({ device: device.name, ranks, ...toys })
      expect(stats.activity.refreshes).toBeGreaterThan(0)
      expect(await violationsIn(log, device), JSON.stringify(toys)).toEqual([])
    }
  },
)

test('a refresh that blocks only its own banks lets the other rank work meanwhile', () => {
  const countAccessesWhileDue = (refreshPolicy) => {
    const commands = run({ refreshPolicy }).log.map((line) => line.split(','))
    const closing = commands.findIndex(([, command]) => command === 'PREA')
    const refresh = commands.findIndex(([, command]) => command === 'REF')
    return commands.slice(closing, refresh).filter(([, command]) => /RD|WR/.test(command)).length
  }
  expect(countAccessesWhileDue('all-bank')).toBe(0)
  expect(countAccessesWhileDue('staggered')).toBeGreaterThan(0)
})

test('the settings and the form follow the registries', () => {
  const fields = sim.listFormFields(sim.DRAM_SETTINGS)
  for (const kind of ['scheduler', 'pagePolicy']) {
    expect(fields.find(({ path }) => path === kind)).toMatchObject({
      kind: 'choice',
      choices: expect.arrayContaining([...BUNDLED[kind], TOYS[kind]]),
      usual: BUNDLED[kind][0],
    })
  }
  expect(buildSystem({ scheduler: ' Youngest-First' }).scheduler).toBe('youngest-first')
  expect(() => buildSystem({ scheduler: 'youngest' })).toThrow('Did you mean "youngest-first"?')
  expect(() => buildSystem({ pagePolicy: 3 })).toThrow('one of open, closed, adaptive')
})

test('a read that closes its row waits until an earlier write has recovered', async () => {
  sim.PAGE_POLICIES.add({
    name: 'close-on-read',
    description: 'Only a read closes its row.',
    sharesRows: true,
    closesRow: ({ write }) => !write,
  })
  const device = sim.DEVICES.entries.find(({ standard }) => standard === 'DDR5')
  const otherRow = 2 ** 16
  const { log } = run({ device: device.name, pagePolicy: 'close-on-read' }, [
    [0, true, 0],
    [1, false, 60],
    [otherRow, false, 130],
  ])
  expect(log.map((line) => line.split(',')[1])).toEqual(['ACT', 'WR', 'RDA', 'ACT', 'RDA'])
  expect(await violationsIn(log, device)).toEqual([])
})

test('a faulty scheduler is an error, not a hang or an illegal command', () => {
  sim.SCHEDULERS.add({ name: 'never', description: 'Waits.', pick: () => undefined })
  sim.SCHEDULERS.add({ name: 'hasty', description: 'Never waits.', pick: (queue) => queue[0] })
  expect(() => run({ scheduler: 'never' })).toThrow('serves no more requests under never')
  expect(() => run({ scheduler: 'never', refresh: false })).toThrow('serves no more requests')
  expect(() => run({ scheduler: 'hasty' })).toThrow('picked a request that is not ready')
})
