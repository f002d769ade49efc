import { describe, expect, test } from 'vitest'
import { burstBytes } from '../../src/sim/dram/system'
import { cyclesOf, DDR3, engineFor, serveAll, systemWith } from '../support/dram'
import { referenceRows, referenceTest, referenceText } from '../support/shared'

const ROW = 2048

describe.each(['fast', 'reference'])('the %s engine', (engine) => {
  const serve = (requests, options) => serveAll(requests, { engine, ...options })

  test('drains every request, and ends with the last data', () => {
    const log = []
    const stats = serve([[0], [ROW], [2 * ROW], [3 * ROW, true]], { log })
    expect(stats).toMatchObject({
      reads: 3,
      writes: 1,
      activity: { reads: 3, writes: 1, activates: 4 },
    })
    expect(stats.cycles).toBe(parseInt(log.at(-1)))
    expect(serve([[0]]).cycles).toBe(1 + 16 + 16 + 4)
  })

  test('issues a lone write', () => {
    expect(serve([[7, true]])).toMatchObject({ cycles: 17, activity: { writes: 1 } })
  })

  test('forwards a read from a queued write, and merges two writes', () => {
    const stats = serve([[0], [1], [ROW, true], [ROW], [ROW, true]])
    expect(stats).toMatchObject({ reads: 3, writes: 2, activity: { reads: 2, writes: 1 } })
  })

  test('reorders for row hits, unless it is fcfs or pages close', () => {
    const alternating = Array.from({ length: 16 }, (_, i) => [(i % 2) * ROW + i])
    expect(serve(alternating).activity.activates).toBe(2)
    expect(serve(alternating, { scheduler: 'fcfs' }).activity.activates).toBe(16)
    expect(serve(alternating, { pagePolicy: 'closed' })).toMatchObject({
      rowMisses: 16,
      activity: { precharges: 16 },
    })
  })

  test('makes a fifth ACT wait for the window of four', () => {
    const log = []
    serve(
      [0, 1, 2, 3, 4].map((bank) => [bank * 128]),
      { device: DDR3.name, log },
    )
    expect(cyclesOf(log, 'ACT')).toEqual([1, 6, 11, 16, 25])
  })

  test('holds a request until it arrives', () => {
    expect(serve([[0, false, 5000]])).toMatchObject({ cycles: 5037, readLatencyCycles: 37 })
  })

  test('lets a closed-page read precharge before a refresh', () => {
    const log = []
    serve(
      [
        [0, false, 9355],
        [1, false, 9500],
      ],
      { pagePolicy: 'closed', log },
    )
    expect([cyclesOf(log, 'RDA')[0], cyclesOf(log, 'REF')[0]]).toEqual([9372, 9356 + 55])
    expect(cyclesOf(log, 'REF')[0] - cyclesOf(log, 'RDA')[0]).toBeGreaterThanOrEqual(9 + 16)
  })

  test('refreshes each rank ten times in 78 us of light traffic, unless told not to', () => {
    const light = Array.from({ length: 101 }, (_, i) => [i, false, i * 937])
    expect(serve(light, { ranks: 2 }).activity.refreshes).toBe(20)
    expect(serve(light, { refresh: false }).activity.refreshes).toBe(0)
  })

  test('reports when each transfer is through', () => {
    const dram = engineFor({ engine, device: DDR3.name })
    for (const [start, length] of [
      [0, 10],
      [10, 0],
      [10, 100],
    ]) {
      dram.serveRun(start, start + length, false)
      dram.mark()
    }
    dram.drain()
    expect(dram.takeMarks()).toEqual([12 + 9 * 4, 12 + 9 * 4, 12 + 109 * 4])
  })
})

test('a bus of one chip has bursts of 8 bytes', () => {
  expect(burstBytes(systemWith({ busBits: 8 }))).toBe(8)
})

test.each([
  [{ channels: 3 }, /channels: Expected a power of two/],
  [{ busBits: 4 }, /busBits: .*narrower than one chip/],
  [{ device: 'HBM2-2000-4Gb-x64', ranks: 2 }, /ranks: .*pseudo-channels/],
  [
    {
      device: {
        ...DDR3,
        description: undefined,
        timingCycles: { ...DDR3.timingCycles, RFC: 6240 },
      },
    },
    /no request would be served/,
  ],
])('a system that cannot work is refused (%#)', (settings, message) => {
  expect(() => systemWith(JSON.parse(JSON.stringify(settings)))).toThrow(message)
})

describe('against Ramulator', () => {
  const DDR = { 'DDR3-1600K': 'DDR3-1600K-2Gb-x8', 'DDR4-2400R': 'DDR4-2400R-4Gb-x8' }
  const EXACT = { ...DDR, 'DDR5-4800AN': 'DDR5-4800AN-16Gb-x8', 'HBM2-2000': 'HBM2-2000-2Gb-x64' }
  const cases = (peer, scheduler, devices) =>
    referenceRows('dram/expected.csv')
      .filter((row) => row.peer === peer && devices[row.device])
      .map((row) => {
        const device = devices[row.device]
        const burst = burstBytes(systemWith({ device }))
        const lines = referenceText(`dram/traces/${row.trace}.trace.gz`).trim().split('\n')
        const requests = lines.map((line) => [parseInt(line, 16) / burst, line.endsWith('W')])
        return [row, serveAll(requests, { device, mapping: row.mapping, scheduler })]
      })

  referenceTest(
    'first-ready equals Ramulator 2 in every count on DDR3, DDR4, DDR5 and HBM2',
    () => {
      const runs = cases('ramulator2', 'first-ready', EXACT)
      expect(runs).toHaveLength(64 + 16)
      for (const [
        row,
        { cycles, reads, writes, rowHits, rowMisses, rowConflicts, activity, readLatencyCycles },
      ] of runs) {
        const expected = [
          row.cycles,
          row.reads,
          row.writes,
          row.activates,
          row.row_hits,
          row.row_misses,
          row.row_conflicts,
          row.refreshes,
        ]
        const ours = [
          cycles,
          reads,
          writes,
          activity.activates,
          rowHits,
          rowMisses,
          rowConflicts,
          activity.refreshes,
        ]
        expect(ours, `${row.device} ${row.trace}`).toEqual(expected.map(Number))
        expect(readLatencyCycles / activity.reads).toBeCloseTo(
          Number(row.avg_read_latency_cycles),
          2,
        )
      }
    },
  )

  for (const [scheduler, peer, devices, count, share] of [
    ['fr-fcfs', 'ramulator1-priorhit', DDR, 64, 0.01],
    ['fcfs', 'ramulator1-fcfs', DDR, 64, 0.01],
    ['first-ready', 'ramulator2', { 'LPDDR5-6400': 'LPDDR5-6400-8Gb-x16' }, 8, 0.03],
  ]) {
    referenceTest(
      `${scheduler} ends within ${100 * share}% of ${peer} on ${Object.keys(devices)}`,
      () => {
        const runs = cases(peer, scheduler, devices)
        expect(runs).toHaveLength(count)
        for (const [row, { cycles }] of runs)
          expect(Math.abs(cycles / row.cycles - 1), row.trace).toBeLessThan(share)
      },
    )
  }
})
