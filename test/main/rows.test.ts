import { describe, expect, test } from 'vitest'
import { toCsv } from '../../src/main/export/csv'
import { renderPage } from '../../src/main/export/svg'
import { findAnswer } from '../../src/shared/compare/answer'
import { arrange } from '../../src/shared/compare/arrange'
import { chooseDefaultPlot } from '../../src/shared/compare/draw'
import { drawExperiment } from '../../src/shared/compare/experiment'
import { PLOT_KINDS } from '../../src/shared/compare/plot'
import { referToExperiment } from '../../src/shared/compare/references'
import { toRow } from '../../src/shared/compare/run-to-row'
import { buildFigureTable } from '../../src/shared/figure/table'
import { chartRows, listValues, run } from '../support/charts'

const BUFFER = 'accelerator.buffers.inputKiB'
const NOT_SIMULATED = expect.stringMatching(/^The results of paper were not simulated here/)

let count = 0

/** A row that is no run. Each of its layers has the given share of its cycles. */
function external(scheme, workload, metrics, point = {}, shares = undefined) {
  const experiment = { id: '900000', name: 'paper' }
  const facets = { workload, scheme, ...point, experiment: referToExperiment(experiment.id) }
  return {
    id: `x${++count}`,
    facets: new Map(Object.entries(facets).map(([path, value]) => [path, String(value)])),
    metrics,
    layers:
      shares &&
      Object.entries(shares).map(([name, share]) => ({
        name,
        kind: 'conv',
        metrics: { dramCycles: share * metrics.dramCycles },
      })),
    origin: { experiment, point },
  }
}

/** Scheme `p` on workload `u`, at buffers of 1 and 2 KiB. */
const P = [
  [1, { dramCycles: 40, energyPj: 10, dramEnergyPj: 6, latencyUs: 4 }],
  [2, { dramCycles: 20, energyPj: 8, dramEnergyPj: 5, latencyUs: 2 }],
].map(([size, metrics]) => external('p', 'u', metrics, { [BUFFER]: size }, { c: 0.75, f: 0.25 }))

/** Its rival `q` with the same numbers, once from elsewhere and once simulated. */
const SIZES_AND_CYCLES = [
  [1, 30],
  [2, 5],
]
const RIVALS = {
  alone: SIZES_AND_CYCLES.map(([size, cycles]) => {
    const metrics = { dramCycles: cycles, energyPj: cycles, latencyUs: 3 }
    return external('q', 'u', metrics, { [BUFFER]: size }, { c: 1 })
  }),
  'beside runs': SIZES_AND_CYCLES.map(([inputKiB, cycles]) =>
    toRow(run('q', 'u', cycles, { inputKiB, point: { [BUFFER]: inputKiB }, layers: ['c'] })),
  ),
}

/** For each kind of chart, its choices and its numbers: a line for each category, or for each point. */
const EXPECTED = {
  bars: [{ baseline: 'p' }, '1 KiB,1,0.75 | 2 KiB,1,0.25'],
  stacked: [{}, '1 KiB: p,6,0,0,4 | 1 KiB: q,0,0,0,30 | 2 KiB: p,5,0,0,3 | 2 KiB: q,0,0,0,5'],
  layers: [{}, 'c,30,30 | f,10,'],
  lines: [{}, 'p,1,40 | p,2,20 | q,1,30 | q,2,5'],
  heat: [{ x: BUFFER, y: 'scheme' }, 'p,40,20 | q,30,5'],
  scatter: [{}, 'p,4,40 | p,2,20 | q,3,30 | q,3,5 | Pareto front,2,20 | Pareto front,3,5'],
}

describe.each(Object.entries(RIVALS))('rows from elsewhere, %s', (setting, rivals) => {
  const rows = [...P, ...rivals]

  test.each(Object.keys(PLOT_KINDS))('are drawn as %s', (kind) => {
    const [choices, numbers] = EXPECTED[kind]
    const { figure } = chartRows(rows, { kind, ...choices })
    expect(buildFigureTable(figure).rows.join(' | ')).toBe(numbers)
    const page = { style: 'ieee', columns: 1, plotInches: 1.6, across: 1 }
    expect(renderPage([{ figure }], page).svg).toContain(figure.valueLabel.split(' ')[0])
  })

  test('raise no warning for each setting that they do not give', () => {
    expect(chartRows(rows).warnings).toEqual(setting === 'alone' ? [] : [NOT_SIMULATED])
  })

  test('have an answer', () => {
    const { findings } = findAnswer(arrange(rows, 'scheme'), rows, 'dramCycles')
    expect(findings.map(({ metric, winners, lead }) => [metric, winners, lead])).toEqual([
      ['latencyUs', ['p'], expect.closeTo(1 - Math.sqrt(8) / 3)],
      ['energyPj', ['p'], expect.closeTo(1 - Math.sqrt(80 / 150))],
      ['dramCycles', ['q'], expect.closeTo(1 - Math.sqrt(150 / 800))],
    ])
  })
})

test('rows from elsewhere export as an experiment does', () => {
  const rows = [...P, ...RIVALS.alone]
  expect(buildFigureTable(drawExperiment(rows, { view: 'totals' }))).toMatchObject({
    title: 'Latency (µs)',
    rows: [
      ['inputKiB 1', 4, 3],
      ['inputKiB 2', 2, 3],
    ],
  })
  expect(toCsv(rows, { view: 'layers', metric: 'dramCycles', comparison: 1 })).toBe(
    `workload,${BUFFER},layer,scheme,dramCycles\nu,2,c,p,15\nu,2,c,q,5\nu,2,f,p,5\n`,
  )
})

test('the default metric is one that rows from elsewhere have', () => {
  const rows = [toRow(run('q', 'u', 1)), external('p', 'u', { energyPj: 2 })]
  expect(chooseDefaultPlot(rows).metric).toBe('energyPj')
})

test('a row from elsewhere is no repeat of a run with its scheme and workload', () => {
  const rows = [toRow(run('p', 'u', 8)), external('p', 'u', { dramCycles: 9 })]
  expect(listValues(chartRows(rows).figure)).toEqual([[8, 9]])
})

test('a setting that a row gives is checked, and its batch makes values per image', () => {
  const given = external('p', 'u', { dramCycles: 8 }, { 'accelerator.batch': 4 })
  const { figure, warnings } = chartRows([toRow(run('q', 'u', 3)), given])
  expect([figure.valueLabel, listValues(figure)]).toEqual(['DRAM cycles per image', [[3], [2]]])
  expect(warnings).toEqual(['Batch is not the same in all runs: 1 for q; 4 for p.', NOT_SIMULATED])
})

test.each([
  [{ kind: 'lines' }, 'it has no value for "Input buffer (KiB)"'],
  [{ kind: 'scatter', x: BUFFER }, 'it has no value for "Input buffer (KiB)"'],
  [{ metric: 'latencyUs' }, 'it has no value for "Latency"'],
])('a row that lacks what %o needs is listed as left out', (plot, reason) => {
  const bare = external('p', 'u', { dramCycles: 9 })
  const { figure, caveats } = chartRows([...RIVALS['beside runs'], bare], plot)
  expect(caveats.leftOut).toEqual([
    { runs: [bare.id], text: expect.stringContaining(reason), chosen: false },
  ])
  expect(buildFigureTable(figure).rows.flat()).not.toContain(NaN)
})

test('a row without layers is listed as left out of a chart of layers', () => {
  const bare = external('p', 'u', { dramCycles: 9 })
  expect(chartRows([toRow(run('q', 'u', 3)), bare], { kind: 'layers' }).warnings).toEqual([
    `1 run is left out, as it has no layers: run ${bare.id} (p, u).`,
  ])
  expect(() => chartRows([bare], { kind: 'layers' })).toThrow('These results have no layers.')
})

test("an experiment's figure keeps a place for a scheme without a result", () => {
  const refused = { ...run('b', 'u', 1), status: 'refused', metrics: null, layers: [] }
  const rows = [run('a', 'u', 2), refused].map(toRow)
  for (const view of ['totals', 'layers'])
    expect(listValues(drawExperiment(rows, { view, metric: 'dramCycles' }))).toEqual([[2], [null]])
})
