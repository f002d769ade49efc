// Planners x layouts x mappings x standards x schedulers: every pair, or in the full tests every combination.
import { expect, test } from 'vitest'
import { createLogWriter } from '../../src/sim/dram/logs/command-log'
import { DEVICES } from '../../src/sim/dram/standards/device'
import { STANDARD_NAMES } from '../../src/sim/dram/standards/standards'
import { SCHEDULERS } from '../../src/sim/dram/controller/policies'
import { expandRuns } from '../../src/sim/experiment/expand'
import { runNetwork } from '../../src/sim/run-workload'
import { parseSpec } from '../../src/sim/experiment/spec'
import { LAYOUTS, MAPPINGS } from '../../src/sim/methods'
import { violationsIn } from '../support/dram'
import { networkOf, SEARCHING_PLANNERS } from '../support/model'
import { FULL } from '../support/size'

const AXES = [
  SEARCHING_PLANNERS,
  [...LAYOUTS.names, 'best'],
  [...MAPPINGS.names.filter((name) => name !== 'matrix'), 'best'],
  STANDARD_NAMES.map((name) => DEVICES.entries.find(({ standard }) => standard === name).name),
  SCHEDULERS.names,
]

const NETWORK = networkOf(
  {
    name: 'a',
    kind: 'conv',
    input: { height: 10, width: 10, channels: 8 },
    filters: 8,
    kernel: 3,
    padding: 1,
  },
  { name: 'b', kind: 'conv', filters: 8, kernel: 3, padding: 1, groups: 8 },
  { kind: 'add', input: ['a', 'b'] },
  { kind: 'pool', kernel: 2, stride: 2 },
  { kind: 'fc', filters: 10 },
)
const MACS = 100 * 8 * 72 + 100 * 72 + 200 * 10
const ACCELERATOR = {
  array: { rows: 8, columns: 8 },
  buffers: { inputKiB: 0.5, weightKiB: 0.5, outputKiB: 1, bankKiB: 0.125 },
}

const ALL = AXES.reduce(
  (rows, axis) => rows.flatMap((row) => axis.map((value) => [...row, value])),
  [[]],
)

/** Those with the most pairs that are new come first. */
function pairwise() {
  const seen = new Set()
  const chosen = []
  const pairs = ALL.map((row) =>
    row.flatMap((a, i) => row.slice(0, i).map((b, j) => `${i}${a} ${j}${b}`)),
  )
  for (let least = pairs[0].length; least > 0; least--) {
    pairs.forEach((own, index) => {
      if (own.filter((pair) => !seen.has(pair)).length < least) return
      for (const pair of own) seen.add(pair)
      chosen.push(ALL[index])
    })
  }
  return chosen
}

test.each(FULL ? ALL : pairwise())(
  '%s, %s, %s, %s, %s',
  async (planner, layout, mapping, device, scheduler) => {
    const spec = {
      workloads: 'n',
      schemes: { name: 'x', planner, layout, mapping },
      accelerator: ACCELERATOR,
      dram: { device, scheduler, ranks: 1 },
      effort: 'quick',
    }
    const settingsOf = (more) =>
      expandRuns(parseSpec({ ...spec, ...more }), () => NETWORK)[0].settings
    const hasCurrents = DEVICES.get(device).supplies.length > 0
    if (!hasCurrents && [planner, layout, mapping].includes('best'))
      expect(settingsOf).toThrow(/Choose the objective latency/)
    const settings = settingsOf(hasCurrents ? {} : { objective: 'latency' })
    const log = []
    const taps = (system) => ({ command: createLogWriter(system, (line) => log.push(line)) })
    const { metrics } = runNetwork(NETWORK, settings, { taps })

    expect(metrics.macs).toBe(MACS)
    expect(metrics.elementsMoved).toBeGreaterThanOrEqual(metrics.lowerBoundElements)
    expect(metrics.dramBytes).toBeGreaterThanOrEqual(metrics.elementsMoved)
    expect(metrics.bandwidthGBps).toBeLessThanOrEqual(metrics.peakBandwidthGBps)
    expect(metrics.latencyUs).toBeGreaterThanOrEqual(metrics.computeCycles / 1000)
    expect(metrics.energyPj !== null).toBe(hasCurrents)
    expect(
      Object.values(metrics).filter((value) => value !== null && !(value >= 0 && value < Infinity)),
    ).toEqual([])

    expect(await violationsIn(log, DEVICES.get(device))).toEqual([])
    expect(log.filter((line) => line.includes(',ACT,'))).toHaveLength(metrics.activates)
  },
)
