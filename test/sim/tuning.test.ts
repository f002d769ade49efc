import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { schemeAsRun } from '../../src/shared/compare/resolved-settings'
import { pickObjectiveMetric } from '../../src/sim/search/objective'
import { expandRuns } from '../../src/sim/experiment/expand'
import { runNetwork } from '../../src/sim/run-workload'
import { parseSpec } from '../../src/sim/experiment/spec'
import { OBJECTIVES } from '../../src/sim/methods/best/goal'
import { anyBranchedNetwork } from '../support/arbitraries'
import { byteBuffers, gemm, networkOf, runOf } from '../support/model'

const PAPERS = ['romanet', 'smartshuttle', 'dasc', 'deepopt', 'rolling', 'autoopt']
const ALL_SETTINGS = [0, 1, 2, 3, 4, 5, 6, 7].map((bits) => ({
  fusion: !!(bits & 1),
  residency: !!(bits & 2),
  doubleBuffer: !!(bits & 4),
}))
const POOLED = networkOf(
  { kind: 'conv', input: { height: 24, width: 24, channels: 8 }, filters: 16, kernel: 3 },
  { kind: 'pool', kernel: 2, stride: 2 },
  { kind: 'conv', filters: 16, kernel: 3 },
)
const expand = (fields, workload = POOLED) =>
  expandRuns(parseSpec({ workloads: 'net', schemes: 'romanet', ...fields }), () => workload)

test('a tuned scheme is as good as the best setting of its three switches', () => {
  fc.assert(
    fc.property(
      anyBranchedNetwork,
      fc.constantFrom(...PAPERS),
      fc.constantFrom(...OBJECTIVES),
      (network, name, objective) => {
        const metric = pickObjectiveMetric(objective, true)
        const values = ALL_SETTINGS.map((set) => runOf(network, { name, ...set }).metrics[metric])
        const tuned = runOf(network, name, { tuned: true, objective })
        expect(tuned.metrics[metric]).toBe(Math.min(...values))
      },
    ),
    { seed: 17, numRuns: 8 },
  )
})

test('the switches that it reports repeat its result', () => {
  const [{ settings }] = expand({ tuned: true })
  const { metrics, tuning, notes } = runNetwork(POOLED, settings)
  expect(metrics.edpPjUs).toBeLessThan(runOf(POOLED).metrics.edpPjUs)
  const again = runNetwork(POOLED, { ...settings, scheme: schemeAsRun({ settings, tuning }) })
  expect(again.metrics).toEqual(metrics)
  expect(again.tuning).toBeUndefined()
  expect(notes[0]).toMatch(/^Tuned for the lowest energy × latency, among 8 settings: fusion o/)
})

test('a switch that the scheme sets stays', () => {
  const { tuning } = runOf(POOLED, { name: 'romanet', tuned: true, residency: false })
  expect(tuning.tried.map(({ switches }) => switches.residency)).toEqual(Array(4).fill(false))
})

test('a setting that does not fit is passed over, with its reason', () => {
  const accelerator = { buffers: byteBuffers(1, 1, 4) }
  const { tuning } = runOf(networkOf(gemm(2, 2, 2)), 'romanet', { tuned: true, accelerator })
  expect(tuning.chosen.doubleBuffer).toBe(false)
  expect(tuning.tried.at(-1)).toMatchObject({ value: null, refusal: expect.stringMatching(/fit/) })
})

describe('in an experiment', () => {
  const schemesOf = (...args) => expand(...args).map(({ settings }) => settings.scheme)

  test('a run keeps its name, and a scheme can opt out', () => {
    const runs = expand({ tuned: true, schemes: ['dasc', { name: 'romanet', tuned: false }] })
    expect(runs.map(({ scheme, settings }) => [scheme, !!settings.scheme.tuned])).toEqual([
      ['dasc', true],
      ['romanet', false],
    ])
  })

  test('it does nothing to best, or to a trace', () => {
    expect(schemesOf({ tuned: true, schemes: 'best' })).toEqual(schemesOf({ schemes: 'best' }))
    const pattern = { kind: 'pattern', name: 'stream', requests: 8 }
    expect(schemesOf({ tuned: true }, pattern)).toEqual(schemesOf({}, pattern))
  })

  test('it can be swept', () => {
    const swept = schemesOf({ sweep: { tuned: [false, true] } })
    expect(swept.map(({ tuned }) => tuned?.objective)).toEqual([undefined, 'edp'])
  })

  test('the objective is one that the DRAM gives a value for', () => {
    const dram = { model: 'counter' }
    expect(schemesOf({ tuned: true, dram })[0].tuned.objective).toBe('traffic')
    expect(() => expand({ tuned: true, dram, objective: 'energy' })).toThrow(
      /a tuned scheme cannot minimise energy/,
    )
  })

  test('a misspelt name is refused', () => {
    expect(() => expand({ schemes: { name: 'romannet', tuned: true } })).toThrow(/romanet/)
  })
})
