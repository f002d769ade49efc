import { describe, expect, test } from 'vitest'
import { ActivityCounter } from '../../src/sim/dram/activity'
import { COMMAND_NAMES } from '../../src/sim/dram/commands'
import { DEVICES } from '../../src/sim/dram/device'
import { dramEnergy } from '../../src/sim/dram/energy'
import { TimingState } from '../../src/sim/dram/timing-state'
import { DDR3, DDR4, runsOf, serveAll, stepperFor } from '../support/dram'
import { referenceRows, referenceTest, referenceText } from '../support/shared'

const ROW = 2048

describe('timing rules', () => {
  // Bank 1 shares bank 0's group, bank 4 its rank, and bank 16 only the bus.
  test.each([
    ['ACT', 'RD', 0, 16],
    ['ACT', 'WR', 0, 16],
    ['ACT', 'PRE', 0, 39],
    ['ACT', 'ACT', 0, 55],
    ['ACT', 'ACT', 1, 6],
    ['ACT', 'ACT', 4, 4],
    ['ACT', 'ACT', 16, 0],
    ['ACT', 'PREA', 0, 39],
    ['PRE', 'ACT', 0, 16],
    ['PRE', 'REF', 0, 16],
    ['PREA', 'ACT', 4, 16],
    ['PREA', 'REF', 0, 16],
    ['RD', 'PRE', 0, 9],
    ['RD', 'PREA', 0, 9],
    ['RD', 'RD', 1, 6],
    ['RD', 'RD', 4, 4],
    ['RD', 'RD', 16, 6],
    ['RD', 'WR', 4, 10],
    ['RD', 'WR', 16, 10],
    ['WR', 'PRE', 0, 34],
    ['WR', 'PREA', 0, 34],
    ['WR', 'WR', 1, 6],
    ['WR', 'WR', 4, 4],
    ['WR', 'WR', 16, 6],
    ['WR', 'RD', 1, 25],
    ['WR', 'RD', 4, 19],
    ['WR', 'RD', 16, 2],
    ['REF', 'ACT', 4, 312],
  ])('on DDR4-2400, %s to %s in bank %i takes %i cycles', (earlier, later, bank, cycles) => {
    const timing = new TimingState({ device: DDR4, ranks: 2 })
    timing.issue(COMMAND_NAMES.indexOf(earlier), 0, 0)
    expect(timing.earliest(COMMAND_NAMES.indexOf(later), bank)).toBe(cycles)
  })

  test('a fifth ACT waits for the window of four', () => {
    const log = []
    serveAll(
      [0, 1, 2, 3, 4].map((bank) => [bank * 128]),
      { device: DDR3, log },
    )
    expect(log.filter(({ command }) => command === 'ACT').map(({ cycle }) => cycle)).toEqual([
      1, 6, 11, 16, 25,
    ])
  })
})

describe('the controller', () => {
  test('drains every request, and ends with the last data', () => {
    const log = []
    const stats = serveAll([[0], [ROW], [2 * ROW], [3 * ROW, true]], { log })
    expect(stats).toMatchObject({
      reads: 3,
      writes: 1,
      activity: { reads: 3, writes: 1, activates: 4 },
    })
    expect(stats.cycles).toBe(log.at(-1).cycle)
    expect(serveAll([[0]]).cycles).toBe(1 + 16 + 16 + 4)
  })

  test('issues a lone write', () => {
    expect(serveAll([[7, true]])).toMatchObject({ cycles: 17, activity: { writes: 1 } })
  })

  test('forwards a read from a queued write, and merges two writes', () => {
    const stats = serveAll([[0], [1], [ROW, true], [ROW], [ROW, true]])
    expect(stats).toMatchObject({ reads: 3, writes: 2, activity: { reads: 2, writes: 1 } })
  })

  test('reorders for row hits, unless it is fcfs', () => {
    const alternating = Array.from({ length: 16 }, (_, i) => [(i % 2) * ROW + i])
    expect(serveAll(alternating).activity.activates).toBe(2)
    expect(serveAll(alternating, { scheduler: 'fcfs' }).activity.activates).toBe(16)
  })

  test('refreshes each rank every tREFI, and streams just under the peak', () => {
    const stepper = stepperFor({ ranks: 2, mapping: 'row:bank:column:bankgroup' })
    stepper.serve(runsOf(0, 50_000))
    const { cycles, activity } = stepper.drain()
    expect(activity.refreshes).toBe(2 * Math.floor(cycles / 9360))
    expect(cycles).toBeGreaterThan(4 * 50_000)
    expect(cycles).toBeLessThan(1.06 * 4 * 50_000)
    expect(activity.activeCycles + activity.prechargedCycles).toBe(2 * cycles)
  })

  test('reports when each transfer is through', () => {
    const stepper = stepperFor({ device: DDR3 })
    for (const [start, length] of [
      [0, 10],
      [10, 0],
      [10, 100],
    ]) {
      stepper.serve(runsOf(start, length))
      stepper.mark()
    }
    stepper.drain()
    expect(stepper.takeMarks()).toEqual([12 + 9 * 4, 12 + 9 * 4, 12 + 109 * 4])
  })

  test('every device can finish a refresh before the next', () => {
    for (const { timingCycles } of DEVICES.entries)
      expect(timingCycles.RFC).toBeLessThan(timingCycles.REFI)
  })
})

describe('against Ramulator', () => {
  const DEVICE = { 'DDR3-1600K': DDR3, 'DDR4-2400R': DDR4 }
  const cases = (peer, scheduler) =>
    referenceRows('dram/expected.csv')
      .filter((row) => row.peer === peer && DEVICE[row.device])
      .map((row) => {
        const requests = referenceText(`dram/traces/${row.trace}.trace.gz`).trim().split('\n')
        const parsed = requests.map((line) => [parseInt(line, 16) / 64, line.endsWith('W')])
        return [
          row,
          serveAll(parsed, { device: DEVICE[row.device], mapping: row.mapping, scheduler }),
        ]
      })

  referenceTest("first-ready equals Ramulator 2's 64 runs in every count", () => {
    const runs = cases('ramulator2', 'first-ready')
    expect(runs).toHaveLength(64)
    for (const [
      row,
      { cycles, rowHits, rowMisses, rowConflicts, activity, readLatencyCycles },
    ] of runs) {
      const expected = [
        row.cycles,
        row.activates,
        row.row_hits,
        row.row_misses,
        row.row_conflicts,
        row.refreshes,
      ]
      expect(
        [cycles, activity.activates, rowHits, rowMisses, rowConflicts, activity.refreshes],
        row.trace,
      ).toEqual(expected.map(Number))
      expect(readLatencyCycles / activity.reads).toBeCloseTo(Number(row.avg_read_latency_cycles), 2)
    }
  })

  for (const [scheduler, peer] of [
    ['fr-fcfs', 'ramulator1-priorhit'],
    ['fcfs', 'ramulator1-fcfs'],
  ]) {
    referenceTest(`${scheduler} ends within 1% of ${peer}`, () => {
      const runs = cases(peer, scheduler)
      expect(runs).toHaveLength(64)
      for (const [row, { cycles }] of runs)
        expect(Math.abs(cycles / row.cycles - 1), row.trace).toBeLessThan(0.01)
    })
  }
})

describe('energy', () => {
  test('an idle chip at 1.2 V and 34 mA draws 255 nJ in 10,000 cycles of 0.625 ns', () => {
    const device = {
      ...DDR4,
      tCkNs: 0.625,
      supplies: [{ ...DDR4.supplies[0], volts: 1.2, IDD2N: 34 }],
    }
    expect(dramEnergy(new ActivityCounter(device, 1).until(10_000), device, 1).total).toBeCloseTo(
      255_000,
    )
  })

  referenceTest("equals DRAMPower's part by part", () => {
    // The other logs use auto-precharge, which an open-page controller never issues.
    const rows = referenceRows('energy/expected.csv').filter(({ log }) => /stream|random/.test(log))
    expect(rows).toHaveLength(4)
    for (const row of rows) {
      const device = DEVICES.get(row.device)
      const counter = new ActivityCounter(device, 1)
      for (const { cycle, command } of referenceRows(`energy/${row.log}`))
        counter.record(Number(cycle), COMMAND_NAMES.indexOf(command), 0)
      for (const [part, pj] of Object.entries(
        dramEnergy(counter.until(Number(row.cycles)), device, 1),
      )) {
        const column = `${part.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)}_pJ`
        expect(pj, `${row.log} ${part}`).toBeCloseTo(Number(row[column]), 1)
      }
    }
  })
})
