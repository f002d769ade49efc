import fc from 'fast-check'
import { expect, test } from 'vitest'
import { decodePlace } from '../../src/shared/text/bit-map'
import { DEVICES } from '../../src/sim/dram/standards/device'
import { RowOrder } from '../../src/sim/dram/row-order'
import { findMapping } from '../../src/sim/methods'
import { AddressDecoder } from '../../src/sim/mapping/decoder'
import {
  selectCandidateToggles,
  estimateBitOrder,
  computeToggleGain,
} from '../../src/sim/methods/dream/mapping/estimator'
import { Migration } from '../../src/sim/methods/dream/mapping/migration'
import { ToggleCounter } from '../../src/sim/mapping/toggles'
import { withTraceOptions } from '../../src/sim/workload/trace/mix'
import { referenceTest, referenceText } from '../support/shared'
import { DREAM_DRAM, pingPong, runOn, traceOf } from '../support/requests'

const WIDTHS = { channel: 0, rank: 0, bankgroup: 0, bank: 3, row: 16, column: 7 }
const SWEEP = Array.from({ length: 4096 }, (_, i) => [64 * i, 64 * i + 2 ** 19]).flat()
const matrixOf = (name) => findMapping(name).create({}).matrix(WIDTHS)

function togglesOf(addresses) {
  const counter = new ToggleCounter(26)
  for (const address of addresses) counter.see(Math.floor(address / 64))
  return counter.take()
}

function conflictsUnder(matrix, addresses) {
  const decoder = new AddressDecoder(matrix)
  const order = new RowOrder(8)
  for (const address of addresses) {
    decoder.decode(Math.floor(address / 64))
    order.see(decoder.bank, decoder.row, 1)
  }
  return order.conflicts
}

const learn = (addresses, options = {}) =>
  findMapping('dream').create(options).profile.learn(WIDTHS, togglesOf(addresses))

test.each([
  [0x12345678, 4660, { rbc: [2, 89], xor: [6, 89], minimalist: [2, 41] }],
  [0x000b6140, 11, { rbc: [3, 5], xor: [0, 5], minimalist: [2, 49] }],
])('the baselines place %i in row %i', (address, row, places) => {
  for (const [name, [bank, column]] of Object.entries(places)) {
    expect(decodePlace({ matrix: matrixOf(name) }, address >> 6), name).toMatchObject({
      row,
      bank,
      column,
    })
  }
})

test('the busiest row bit changes places with the quietest bank bit, the higher on a tie', () => {
  const counts = selectCandidateToggles(togglesOf([0x0, 0x80000, 0x40, 0x80040, 0x2000]), WIDTHS)
  expect(counts).toEqual([1, 0, 0, 0, 0, 0, 4, ...Array(12).fill(0)])
  const order = estimateBitOrder(counts, 3, 'swap')
  expect(order).toEqual([0, 1, 6, 3, 4, 5, 2, ...Array.from({ length: 12 }, (_, i) => 7 + i)])
  expect(computeToggleGain(order, counts, 3)).toBe(1)
  expect(estimateBitOrder([5, 5, 5, 5, 5], 3, 'swap')).toEqual([0, 1, 2, 3, 4])
  expect(computeToggleGain([0, 1, 2, 3], [7, 7, 7, 0], 3)).toBe(0)
})

test('two streams that clash under every fixed mapping get banks of their own', () => {
  expect(selectCandidateToggles(togglesOf(SWEEP), WIDTHS).slice(0, 7)).toEqual([
    31, 15, 7, 3, 1, 0, 8191,
  ])
  for (const name of ['rbc', 'xor', 'minimalist'])
    expect(conflictsUnder(matrixOf(name), SWEEP)).toBe(8184)
  const learned = learn(SWEEP)
  expect(learned.gainOn(togglesOf(SWEEP))).toBeCloseTo(0.9987, 4)
  expect(conflictsUnder(learned.matrix(WIDTHS), SWEEP)).toBe(56)
})

test('online, that takes one adoption and 16 exchanges, and the core pays for them', async () => {
  const trace = await traceOf(pingPong(8 * 4096, 2 ** 19))
  const under = (exchangeCycles) =>
    runOn(trace, { name: 'dream-online', mapping: { window: 1000, exchangeCycles } })
  const { metrics, detail } = await under(128)
  const free = await under(0)
  const xor = await runOn(trace, 'xor')
  expect(detail.online).toMatchObject({ adoptions: 1, rollbacks: 0, migrations: 16 })
  expect([metrics.rowExchanges, 4 * metrics.migrationCycles]).toEqual([16, 8192])
  // The stall may hide a refresh, or meet one.
  expect((metrics.cpuCycles - free.metrics.cpuCycles) / 8192).toBeCloseTo(1, 0)
  expect(metrics.cpuCycles).toBeLessThan(0.8 * xor.metrics.cpuCycles)
  // 32 ACT and PRE in 8 chips, by Micron's formulas.
  const {
    timingCycles: t,
    supplies: [s],
  } = DEVICES.get(DREAM_DRAM.device)
  const pair = s.volts * 1.25 * (t.RAS * (s.IDD0 - s.IDD3N) + (t.RC - t.RAS) * (s.IDD0 - s.IDD2N))
  expect(metrics.migrationEnergyPj).toBeCloseTo(32 * 8 * pair)
  // A row of an x8 chip has 8 Kbit, and so takes twice as long.
  expect((await under(undefined)).metrics.migrationCycles).toBe(16 * 256)
})

test('a mapping that stops paying is rolled back, and every row returns', async () => {
  const sequential = Array.from({ length: 20_000 }, (_, i) => `3 ${2 ** 24 + 64 * i}\n`).join('')
  const trace = await traceOf(pingPong(4096, 2 ** 19) + sequential)
  const { online } = (
    await runOn(trace, { name: 'dream-online', mapping: { window: 1000, sweep: 50 } })
  ).detail
  expect(online.windows.flatMap(({ event }) => event ?? [])).toEqual(['adopt', 'rollback'])
  expect([online.returns > 0, online.returns, online.windows.at(-1).rowsAway]).toEqual([
    true,
    online.migrations,
    0,
  ])
})

test('a mapping from the first half of a trace fails a second half that differs', async () => {
  const trace = withTraceOptions(await traceOf(pingPong(4096, 2 ** 19) + pingPong(4096, 2 ** 22)), {
    skipPercent: 50,
  })
  const seen = (await runOn(trace, 'dream')).metrics
  const heldOut = (await runOn(trace, { name: 'dream', mapping: { profile: 'skipped' } })).metrics
  expect([seen.dramBytes, heldOut.dramBytes]).toEqual([8192 * 64, 8192 * 64])
  expect(seen.toggleGain).toBeGreaterThan(0.99)
  expect(heldOut.toggleGain).toBeLessThan(0.01)
  expect(heldOut.rowConflicts).toBeGreaterThan(10 * seen.rowConflicts)
  await expect(runOn('random', { name: 'dream', mapping: { profile: 'skipped' } })).rejects.toThrow(
    /skipPercent/,
  )
})

function memoryUnder(slots, bankOf, skips) {
  const rows = {
    findSlot: (row) => slots[row],
    findRow: (slot) => slots.indexOf(slot),
    sameBank: (a, b) => bankOf(a) === bankOf(b),
  }
  const migration = new Migration(rows, skips)
  const memory = [...slots.keys()]
  const apply = (exchange) => {
    if (Array.isArray(exchange))
      [memory[exchange[0]], memory[exchange[1]]] = [memory[exchange[1]], memory[exchange[0]]]
  }
  return { migration, memory, apply }
}

test('four rows move round a cycle, and back', () => {
  const { migration, memory, apply } = memoryUnder([1, 2, 3, 0], (slot) => slot, true)
  const flags = (set) => [0, 1, 2, 3].map((row) => Number(set.has(row))).join('')
  const state = () =>
    [
      memory.map((row) => 'ABCD'[row]).join(''),
      flags(migration.migrated),
      flags(migration.settled),
    ].join(' ')
  const access = (row) => {
    const served = migration.locate(row)
    apply(migration.migrate(row))
    return `${served} ${state()}`
  }
  const undo = (rows) => rows.map((row) => (apply(migration.undo(row)), state())).at(-1)
  expect([0, 1, 3, 2].map(access)).toEqual([
    '0 BACD 1000 0100',
    '0 CABD 1100 0110',
    '3 DABC 1101 1110',
    '3 DABC 1111 1111',
  ])
  expect(
    [
      [1, 0],
      [3, 2],
    ].map(undo),
  ).toEqual(['DBAC 0011 1001', 'ABCD 0000 0000'])
})

test('no order of migrations and rollbacks loses a value, in cycles of any length', () => {
  const all = [...Array(48).keys()]
  const permutation = fc.oneof(
    fc.shuffledSubarray(all, { minLength: 48 }),
    fc.constant(all.map((row) => (row + 1) % 48)),
  )
  const steps = fc.array(fc.tuple(fc.constantFrom('read', 'write', 'undo'), fc.nat(47)), {
    minLength: 200,
    maxLength: 400,
  })
  const holds = (slots, skips, work) => {
    const { migration, memory, apply } = memoryUnder(slots, (slot) => slot % 4, skips)
    const values = [...all]
    work.forEach(([step, row], index) => {
      if (step === 'write') memory[migration.locate(row)] = values[row] = 100 + index
      apply(step === 'undo' ? migration.undo(row) : migration.migrate(row))
      expect(all.map((each) => memory[migration.locate(each)]).join()).toBe(values.join())
    })
    for (const row of slots) apply(migration.undo(row))
    expect(memory).toEqual(values)
  }
  fc.assert(fc.property(permutation, fc.boolean(), steps, holds), { seed: 1, numRuns: 60 })
})

test('the controller reads back what it wrote through adoptions and rollbacks, with any options', () => {
  const widths = { channel: 0, rank: 1, bankgroup: 1, bank: 1, row: 5, column: 2 }
  const phases = fc.array(
    fc.record({ base: fc.nat(1023), mask: fc.nat(1023), length: fc.integer({ min: 1, max: 6 }) }),
    { minLength: 8, maxLength: 16 },
  )
  const options = fc.record({
    estimator: fc.constantFrom('swap', 'sort'),
    xor: fc.boolean(),
    consistency: fc.integer({ min: 1, max: 2 }),
    sweep: fc.integer({ min: 1, max: 40 }),
  })
  const seen = { adoptions: 0, rollbacks: 0, returns: 0 }
  const holds = (given, work) => {
    const steering = findMapping('dream-online')
      .create({ ...given, window: 100 })
      .steering({ widths, chipRowBits: 64 })
    const [memory, values] = [0, 1].map(() => [...Array(1024).keys()])
    let next = 1024
    let wrong = 0
    for (const { base, mask, length } of work) {
      for (let i = 0; i < 300; i++) {
        const start = ((base + i) % 1024) ^ (i % 2 ? mask : 0)
        for (
          let burst = start, end = Math.min(1024, start + length);
          burst < end;
          burst += steering.count
        ) {
          steering.steer(burst, end - burst)
          for (let k = 0; k < steering.count; k++) {
            wrong += Number(memory[steering.target + k] !== values[burst + k])
            memory[steering.target + k] = values[burst + k] = next++
          }
          for (const [a, b] of steering.exchanges)
            memory.splice(4 * a, 4, ...memory.splice(4 * b, 4, ...memory.slice(4 * a, 4 * a + 4)))
        }
      }
    }
    expect(wrong).toBe(0)
    expect(memory.toSorted()).toEqual(values.toSorted())
    for (const key of Object.keys(seen)) seen[key] += steering.report().online[key]
  }
  fc.assert(fc.property(options, phases, holds), { seed: 1, numRuns: 60 })
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(50)
})

test.each([{}, { xor: false }, { estimator: 'sort' }])(
  'a row that has moved lies where the adopted matrix says, with %o',
  (options) => {
    const steering = findMapping('dream-online')
      .create({ ...options, window: 1000 })
      .steering({ widths: WIDTHS, chipRowBits: 64 })
    const bursts = SWEEP.map((address) => address / 64)
    for (const burst of [...bursts, ...bursts]) steering.steer(burst, 1)
    const moved = bursts.filter((burst) => (steering.steer(burst, 1), steering.target !== burst))
    expect(moved.length).toBeGreaterThan(1000)
    for (const burst of moved.filter((_, index) => index % 64 === 0)) {
      steering.steer(burst, 1)
      expect(decodePlace({ matrix: matrixOf('xor') }, steering.target)).toEqual(
        decodePlace({ matrix: steering.report().adopted }, burst),
      )
    }
  },
)

test('the counters equal a bit by bit count, for runs and for addresses past 32 bits', () => {
  const runs = fc.array(
    fc.tuple(
      fc.maxSafeNat().map((n) => n % 2 ** 40),
      fc.integer({ min: 1, max: 70 }),
    ),
    { minLength: 1 },
  )
  const holds = (given) => {
    const counter = new ToggleCounter(41)
    for (const [start, length] of given) counter.seeRun(start, start + length)
    const all = given.flatMap(([start, length]) =>
      Array.from({ length }, (_, i) => BigInt(start + i)),
    )
    const changes = all.slice(1).map((burst, i) => burst ^ all[i])
    expect(counter.take()).toEqual(
      Array.from({ length: 41 }, (_, bit) => changes.filter((x) => (x >> BigInt(bit)) & 1n).length),
    )
  }
  fc.assert(fc.property(runs, holds), { seed: 1 })
})

referenceTest('the conflicts of four SPEC traces are those of an independent model', () => {
  const expected = {
    '403.gcc': [24601, 24277, 31328, 25933],
    '444.namd': [5550, 4284, 8493, 4515],
    '447.dealII': [14067, 10534, 16759, 10959],
    '481.wrf': [25802, 15576, 23985, 16402],
  }
  for (const [name, conflicts] of Object.entries(expected)) {
    const lines = referenceText(`dram/cpu/${name}.gz`).trim().split('\n')
    const addresses = lines
      .flatMap((line) => line.trim().split(' ').slice(1))
      .map((word) => word % 2 ** 32)
    const matrices = [
      ...['rbc', 'xor', 'minimalist'].map(matrixOf),
      learn(addresses).matrix(WIDTHS),
    ]
    expect(
      matrices.map((matrix) => conflictsUnder(matrix, addresses)),
      name,
    ).toEqual(conflicts)
  }
})
