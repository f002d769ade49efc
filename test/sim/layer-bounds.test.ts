import { expect, test } from 'vitest'
import { resolveRunSettings } from '../../src/shared/compare/resolved-settings'
import { boundView } from '../../src/sim/explain/bounds'
import { expandRuns } from '../../src/sim/experiment/expand'
import { runNetwork } from '../../src/sim/run-workload'
import { parseSpec } from '../../src/sim/experiment/spec'
import { NETWORKS } from '../../src/sim/workload/bundled'
import { networkOf } from '../support/model'

function measureBounds(network, scheme, fields = {}) {
  const spec = parseSpec({ workloads: 'net', schemes: [scheme], effort: 'quick', ...fields })
  const [{ settings }] = expandRuns(spec, () => network)
  const result = runNetwork(network, settings)
  return boundView(network, resolveRunSettings({ ...result, settings }), result)
}

function listViolations({ total, layers }) {
  return [total, ...layers].flatMap(({ name, objectives }) =>
    Object.entries(objectives)
      .filter(([, { value, bound }]) => value !== null && bound > value * (1 + 1e-9) + 1e-9)
      .map(([objective, { value, bound }]) => `${name}, ${objective}: ${value} < ${bound}`),
  )
}

/** It ends as SqueezeNet does. With its input on chip, the pooling does nothing but write. */
const endingInPool = (filters, kernel) =>
  networkOf(
    { kind: 'conv', input: { height: 4, width: 4, channels: 2 }, filters, kernel: 1 },
    { kind: 'pool', kernel, stride: 2 },
  )

const KEEPING = ['deepopt', 'rolling', 'romanet'].map((preset) => ({
  name: 'keeping',
  preset,
  residency: true,
}))

test("a layer's last burst lies outside its time, and so outside its bound", () => {
  const { value, bound } = measureBounds(endingInPool(1000, 4), 'best').layers[1].objectives.latency
  // 1,000 bytes are 16 bursts of 4 cycles at 1.2 GHz. The last is issued in cycle 1 + 15 x 4.
  expect(1000 * value).toBeCloseTo(61 / 1.2, 6)
  expect(1000 * bound).toBeCloseTo(1000 / 19.2 - 4 / 1.2, 6)
})

test.each([
  { device: 'DDR4-2400R-4Gb-x8' },
  { device: 'DDR4-2400R-4Gb-x8', channels: 2 },
  { device: 'DDR3-1600K-2Gb-x8' },
  { device: 'LPDDR4-3200-4Gb-x16' },
  { device: 'HBM2-2000-4Gb-x64' },
])('no layer that only writes lies under a bound on %j', (dram) => {
  for (const network of [endingInPool(64, 4), endingInPool(1024, 4), endingInPool(256, 2)]) {
    for (const scheme of ['best', 'autoopt', ...KEEPING]) {
      // At this clock the bus binds, and not the array.
      const fields = { dram, objective: 'latency', accelerator: { clockMHz: 20_000 } }
      expect(listViolations(measureBounds(network, scheme, fields))).toEqual([])
    }
  }
})

test.each([
  ['squeezenet', 'best'],
  ['squeezenet11', 'autoopt'],
  ['mobilenet-amc', KEEPING[1]],
])('no layer of %s lies under a bound', (name, scheme) => {
  expect(listViolations(measureBounds(NETWORKS.get(name).load(), scheme))).toEqual([])
})
