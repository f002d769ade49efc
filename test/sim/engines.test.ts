import fc from 'fast-check'
import { expect, test } from 'vitest'
import { resolveDevice, DEVICES } from '../../src/sim/dram/standards/device'
import { between } from '../support/arbitraries'
import { engineFor, offerAll, violationsIn } from '../support/dram'
import { samples } from '../support/size'

const anySettings = fc
  .record({
    device: fc.constantFrom(...DEVICES.names),
    scheduler: fc.constantFrom('fr-fcfs', 'first-ready', 'fcfs'),
    pagePolicy: fc.constantFrom('open', 'open', 'closed'),
    ranks: fc.constantFrom(1, 1, 2, 4),
    channels: fc.constantFrom(1, 1, 1, 2),
    readQueue: fc.constantFrom(32, 32, 1, 8, 13),
    writeQueue: fc.constantFrom(32, 32, 1, 8, 13),
    refresh: fc.constantFrom(true, true, false),
    mapping: fc.constantFrom(
      'row:bank:bankgroup:column',
      'row:bank:column:bankgroup',
      'row:column:rank:bank:bankgroup:channel',
      'bank:row:rank:channel:column:bankgroup',
    ),
  })
  .map((settings) => (settings.device.endsWith('x64') ? { ...settings, ranks: 1 } : settings))

/** Few rows and columns, so that hits, conflicts, forwarding and merging are all common. */
const anyBurst = fc
  .tuple(between(0, 3), between(0, 63), between(0, 3))
  .map(([high, middle, low]) => high * 2 ** 14 + middle * 2 ** 7 + low)

const anyWork = fc.array(
  fc.oneof(
    fc.record({
      requests: fc.array(fc.tuple(anyBurst, fc.boolean()), { maxLength: 120, size: 'max' }),
      gap: fc.constantFrom(0, 0, 3, 40, 700),
    }),
    fc.record({ run: fc.tuple(anyBurst, between(0, 700), fc.boolean()) }),
    fc.record({ drain: fc.constant(true) }),
  ),
  { minLength: 1, maxLength: 8 },
)

/** All that an engine says of some work, which starts in cycle `start`. */
function outcome(settings, work, start = 0, logging = true) {
  const log = []
  const engine = engineFor({ ...settings, log: logging ? log : undefined })
  const totals = []
  let arrival = start
  offerAll(engine, [
    [0, false, 0],
    [1, true, start],
  ])
  for (const { requests, gap, run, drain } of work) {
    if (requests)
      offerAll(
        engine,
        requests.map(([burst, write]) => [burst, write, (arrival += gap)]),
      )
    if (run) engine.serveRun(run[0], run[0] + run[1], run[2] ?? false)
    if (drain) totals.push(engine.drain())
    engine.mark()
  }
  totals.push(engine.drain())
  return { log, totals, marks: engine.takeMarks(), banks: engine.bankCounts() }
}

async function expectTwins(settings, work, start) {
  const [fast, plain] = ['fast', 'reference'].map((engine) =>
    outcome({ ...settings, engine }, work, start),
  )
  const differs = plain.log.findIndex((line, index) => line !== fast.log[index])
  expect(fast.log[differs], `command ${differs}`).toBe(plain.log[differs])
  expect(fast.log).toHaveLength(plain.log.length)
  expect(fast.totals).toEqual(plain.totals)
  expect(fast.banks).toEqual(plain.banks)
  expect(fast.marks).toEqual(plain.marks)
  expect(await violationsIn(fast.log, resolveDevice(settings.device))).toEqual([])
  return fast
}

test('the fast engine equals the stepper command for command, and breaks no rule', async () => {
  await fc.assert(
    fc.asyncProperty(
      anySettings,
      anyWork,
      async (settings, work) => void (await expectTwins(settings, work, 0)),
    ),
    { numRuns: Number(process.env.ENGINE_RUNS ?? 400), endOnFailure: true },
  )
})

test('they stay equal across 2^32 cycles, and where the fast engine restarts its clock', async () => {
  // Rare refreshes keep the logs short. The clock restarts at the first one after 2^30 cycles.
  const REFI = 2 ** 22
  const boundaries = fc.constantFrom(2 ** 30 + REFI, 2 ** 30 + 2 ** 28, 2 ** 32)
  await fc.assert(
    fc.asyncProperty(
      anySettings,
      anyWork,
      boundaries,
      between(1, 400),
      async (settings, work, boundary, lead) => {
        const { description, ...device } = DEVICES.get(settings.device)
        const slow = {
          ...settings,
          device: { ...device, timingCycles: { ...device.timingCycles, REFI } },
        }
        const { totals } = await expectTwins(
          slow,
          [...work, { run: [0, 500, false] }, ...work],
          boundary - lead,
        )
        expect(totals.at(-1).cycles).toBeGreaterThan(boundary)
      },
    ),
    { numRuns: samples(60), endOnFailure: true },
  )
})

test('idle refreshes that the fast engine only counts add up the same', () => {
  fc.assert(
    fc.property(anySettings, anyWork, between(0, 200_000), (settings, work, start) => {
      const sparse = work.map((item) =>
        item.gap > 0 ? { requests: item.requests.slice(0, 5), gap: 97 * item.gap } : item,
      )
      const [fast, plain] = ['fast', 'reference'].map((engine) =>
        outcome({ ...settings, engine }, sparse, start, false),
      )
      expect(fast).toEqual(plain)
    }),
    { numRuns: samples(150), endOnFailure: true },
  )
})

test.each(['fr-fcfs', 'first-ready'])(
  'under %s they stay equal when ages are renumbered',
  async (scheduler) => {
    const requests = Array.from({ length: 140_000 }, (_, i) => [
      (i * 2_654_435_761) % 65_521,
      i % 5 === 0,
    ])
    const { totals } = await expectTwins(
      { device: 'DDR4-2400R-4Gb-x8', scheduler },
      [{ requests, gap: 0 }],
      0,
    )
    expect(totals[0].reads + totals[0].writes).toBeGreaterThan(2 ** 17)
  },
)
