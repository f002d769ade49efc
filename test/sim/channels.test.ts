import { expect, test } from 'vitest'
import { validate } from '../../src/sim/base/schema'
import { DRAM_SETTINGS, fieldWidths } from '../../src/sim/dram/system'
import { runRequests } from '../../src/sim/run/requests/simulate'
import { BUNDLED_SCHEMES } from '../../src/sim/experiment/schemes'
import { findMapping, MAPPINGS } from '../../src/sim/methods'
import { placeAt } from '../../src/sim/mapping/matrix'
import { NETWORKS } from '../../src/sim/workload/bundled'
import { generatedWorkload } from '../../src/sim/workload/workload'
import { chunksOf, systemWith } from '../support/dram'
import { gemm, networkOf, runOf } from '../support/model'

const NAMED = MAPPINGS.names.filter((name) => name !== 'matrix')
const warningsIn = ({ notes }) => notes.filter((note) => note.startsWith('Warning: '))
const runRequestsUnder = (source, mapping, channels, options = {}) =>
  runRequests(source, validate(DRAM_SETTINGS, { channels }), findMapping(mapping).create(options))

const traceFrom = (lines) => ({
  kind: 'stream',
  name: 'test.trace',
  open: () => chunksOf(`${lines.join('\n')}\n`),
})

test.each(BUNDLED_SCHEMES.filter((name) => name !== 'best'))(
  'on four channels, AlexNet takes %s at most a third of the cycles on one',
  (scheme) => {
    const network = NETWORKS.get('alexnet').load()
    const [one, four] = [1, 4].map((channels) => runOf(network, scheme, { dram: { channels } }))
    expect(four.metrics.dramCycles).toBeLessThanOrEqual(one.metrics.dramCycles / 3)
    expect(warningsIn(four)).toEqual([])
  },
)

test.each(NAMED)('%s deals bursts out to the channels, and maps each as it would one', (name) => {
  const locator = (channels) => {
    const widths = fieldWidths(systemWith({ channels, ranks: 2 }))
    const mapping = findMapping(name).create({})
    // The same toggles of the bits above the channel's, where a high one is the busiest.
    const toggles = Array.from({ length: 40 }, (_, bit) => Number(bit === 20 + widths.channel))
    const matrix = (mapping.profile?.learn(widths, toggles) ?? mapping).matrix(widths)
    const steering = mapping.steering?.({ widths, chipRowBits: 64 })
    return (burst) => {
      steering?.steer(burst, 1)
      return placeAt(matrix, steering ? steering.target : burst)
    }
  }
  const alone = locator(1)
  for (const channels of [2, 8]) {
    const locate = locator(channels)
    for (const burst of [0, 5, 1234, 2 ** 20 + 77, 2 ** 26 + 987_654, 2 ** 27 - 1]) {
      const channel = burst % channels
      expect(locate(burst * channels + channel)).toEqual({ ...alone(burst), channel })
    }
  }
})

test('DReAM moves a row in all the channels at once', async () => {
  const run = (channels) => {
    // Two streams whose rows conflict, with as many bursts for each channel.
    const lines = Array.from({ length: 8192 * channels }, (_, index) => {
      const turn = Math.floor(index / channels)
      const channel = index % channels
      const burst = (turn >> 1) + (turn % 2) * 2 ** 16
      return `0x${(64 * (burst * channels + channel)).toString(16)} R`
    })
    return runRequestsUnder(traceFrom(lines), 'dream-online', channels, { window: 1000 * channels })
  }
  const one = await run(1)
  const four = await run(4)
  expect(one.stats.exchanges).toBeGreaterThan(0)
  expect(four.stats.exchanges).toBe(4 * one.stats.exchanges)
  expect(four.stats.exchangeCycles).toBe(one.stats.exchangeCycles)
})

test("a user's fields mean what they say, and a run that leaves channels idle names the cure", () => {
  const run = (mapping, channels = 4) =>
    runOf(networkOf(gemm(1, 1024, 1024)), { name: 'x', mapping }, { dram: { channels } })
  const stacked = run('row:bank:column:bankgroup')
  expect(stacked.metrics.dramCycles).toBe(run('interleaved', 1).metrics.dramCycles)
  expect(warningsIn(stacked)).toEqual([expect.stringMatching(/1\.0 of the 4 .*end in :channel/)])
  // Each channel gets its share, but in turns that are longer than its queue.
  expect(warningsIn(run('row:channel:bank:column:bankgroup'))).toHaveLength(1)
  expect(warningsIn(run('row:bank:column:channel:bankgroup'))).toEqual([])
  expect(warningsIn(run('row:bank:column:bankgroup', 1))).toEqual([])
})

test('the warning goes by the requests, and not by the mapping alone', async () => {
  const strided = traceFrom(
    Array.from({ length: 512 }, (_, at) => `0x${(at * 256).toString(16)} R`),
  )
  expect(warningsIn(await runRequestsUnder(strided, 'rbc', 4))).toEqual([
    expect.stringMatching(/keep to a stride/),
  ])
  const random = generatedWorkload('random:requests=2000')
  expect(warningsIn(await runRequestsUnder(random, 'row:bank:bankgroup:column', 4))).toEqual([])
})

test('a trace of places says which mapping keeps its channels', async () => {
  const places = traceFrom(['R 0,0,0,0,0,0', 'R 1,0,0,0,0,0'])
  const kept = await runRequestsUnder(places, 'row:bank:bankgroup:column', 2)
  expect(kept.detail.channelsAtOnce).toBe(2)
  expect((await runRequestsUnder(places, 'rbc', 2)).notes.join()).toMatch(/Only that mapping keeps/)
})
