import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { findAnswer } from '../../src/shared/compare/answer'
import { arrange } from '../../src/shared/compare/arrange'
import { PLOT_KINDS } from '../../src/shared/compare/plot'
import { listFinished } from '../../src/shared/compare/row'
import { toRow } from '../../src/shared/compare/run-to-row'
import { applyEdits } from '../../src/shared/figure/edits'
import { buildFigureTable } from '../../src/shared/figure/table'
import { listNotes } from '../../src/shared/compare/run-notes'
import { InputError } from '../../src/sim/base/errors'
import { MODEL_VERSION } from '../../src/sim/run/model-version'
import { chart, draw, run, listValues } from '../support/charts'

const listPoints = ({ series }) =>
  Object.fromEntries(series.map(({ name, points }) => [name, points]))

describe('no cause is hidden', () => {
  const twoDevices = [16, 32, 64, 128].map((inputKiB, index) =>
    run('a', 'u', 10 - index, {
      inputKiB,
      point: { 'accelerator.buffers.inputKiB': inputKiB },
      device: index < 2 ? 'DDR3' : 'DDR4',
    }),
  )

  test('a line never runs through two devices, and its table names them', () => {
    const figure = draw(twoDevices, { kind: 'lines' })
    expect(buildFigureTable(figure).rows).toEqual([
      ['a, DDR3', 16, 10],
      ['a, DDR3', 32, 9],
      ['a, DDR4', 64, 8],
      ['a, DDR4', 128, 7],
    ])
    const renamed = applyEdits(figure, { names: { a: 'Ours' } })
    expect(Object.keys(listPoints(renamed))).toEqual(['Ours, DDR3', 'Ours, DDR4'])
  })

  test('bars name the device that changes with the buffer', () => {
    expect(draw(twoDevices).categories.slice(1, 3)).toEqual(['32 KiB, DDR3', '64 KiB, DDR4'])
  })

  test('what differs between the series is warned of', () => {
    const warn = (settings) => chart([run('a', 'u', 8), run('b', 'u', 8, settings)]).warnings
    expect(warn({})).toEqual([])
    expect(warn({ inputKiB: 3, ranks: 2, modelVersion: 2 })).toEqual([
      'Input buffer is not the same in all runs: 1 KiB for a; 3 KiB for b.',
      'Ranks is not the same in all runs: 1 for a; 2 for b.',
      `Model's version is not the same in all runs: 2 for b; ${MODEL_VERSION} for a.`,
      expect.stringMatching(/^Version 2 of the model gave some of these/),
    ])
    expect(warn({ fusion: true })).toEqual([
      expect.stringMatching(/any planner can use.*: a has fusion off; b has fusion on\.$/),
    ])
  })
})

describe('nothing is dropped or mislabelled', () => {
  test('sweeps that partly overlap each have a line', () => {
    const runs = [1, 2, 3, 4, 5].flatMap((size) => [
      run('a', 'u', 2, { inputKiB: size }),
      run('a', 'v', 8, { inputKiB: size + 3 }),
    ])
    const { figure, warnings } = chart(runs, { kind: 'lines' })
    expect(listPoints(figure)).toEqual({
      'a, u': [1, 2, 3, 4, 5].map((x) => [x, 2]),
      'a, v': [4, 5, 6, 7, 8].map((x) => [x, 8]),
    })
    expect(warnings).toEqual([])
  })

  test('sweeps that overlap whole go into a mean, which says what it is over', () => {
    const runs = [1, 2].flatMap((inputKiB) => [
      run('a', 'u', 2, { inputKiB }),
      run('a', 'v', 8, { inputKiB }),
    ])
    const { figure, warnings } = chart(runs, { kind: 'lines' })
    expect(listPoints(figure)).toEqual({ a: [1, 2].map((x) => [x, expect.closeTo(4)]) })
    expect(warnings).toEqual(['Each mark is a geometric mean over Workload: u and v.'])
  })

  test('one baseline serves both objectives of best', () => {
    const runs = [
      run('romanet', 'u', 10),
      run('best', 'u', 5, { objective: 'energy' }),
      run('best', 'u', 2, { objective: 'latency' }),
    ]
    const figure = draw(runs, { baseline: 'romanet', mean: true })
    expect(figure.categories).toEqual(['best: energy', 'best: latency', 'Geomean'])
    expect(listValues(figure)).toEqual([
      [1, 1, 1],
      [0.5, 0.2, expect.closeTo(Math.sqrt(0.1))],
    ])
  })

  test('there is no mean of no case', () => {
    const { figure, warnings } = chart([run('a', 'u', 1), run('b', 'v', 2)], { mean: true })
    expect(figure.categories).toEqual(['u', 'v'])
    expect(warnings).toEqual([expect.stringMatching(/there is no geometric mean/)])
  })

  test('a run without its baseline is listed, and a lost baseline is told', () => {
    const runs = [run('a', 'u', 1), run('b', 'u', 2), run('b', 'v', 2)]
    expect(chart(runs, { baseline: 'a' }).warnings).toEqual([
      `1 run is left out, as the baseline, a, has 0 or no value in its case: run ${runs[2].id} (b, v).`,
    ])
    expect(chart(runs, { baseline: 'c' }).warnings).toEqual([expect.stringMatching(/absolute/)])
  })

  test('densities go by their values, and dense is 1 on an axis', () => {
    const runs = [undefined, 0.5, 0.25].map((density) => run('a', 'u', 4, { density }))
    expect(draw(runs)).toMatchObject({
      xLabel: 'Density',
      categories: ['dense', 'weights 0.5', 'weights 0.25'],
    })
    const { xLabel, series } = draw(runs, { kind: 'lines' })
    expect([xLabel, series[0].points.map(([x]) => x)]).toEqual(['Weight density', [0.25, 0.5, 1]])
  })

  test('tuning on the axis is named, and not warned of', () => {
    const runs = [run('a', 'u', 2), run('a', 'u', 1)]
    runs[1].settings.scheme.tuned = { objective: 'energy', switches: ['fusion'] }
    const { figure, warnings } = chart(runs)
    expect([figure.categories, warnings]).toEqual([['untuned', 'tuned for energy'], []])
  })

  test('a note names its cases, unless it holds for all', () => {
    const runs = ['u', 'v'].flatMap((workload) => ['a', 'b'].map((name) => run(name, workload, 1)))
    for (const each of runs)
      each.notes = ['Always.', ...(each.scheme === 'a' ? [`On ${each.workload}.`] : [])]
    expect(listNotes(runs)).toEqual(['Always.', 'a (u): On u.', 'a (v): On v.'])
  })

  test('layers are matched by name', () => {
    const runs = [run('a', 'u', 2, { layers: ['c', 'f'] }), run('b', 'u', 3, { layers: ['f'] })]
    const { figure, warnings } = chart(runs, { kind: 'layers' })
    expect(listValues(figure)).toEqual([
      [2, 2],
      [null, 3],
    ])
    expect(warnings).toEqual(['Only some of the runs have these layers: c.'])
  })
})

describe('of any runs in any chart', () => {
  /** Each setting's values, and the words of which any names it to a reader. */
  const SETTINGS = {
    scheme: [['a', 'b', 'best'], /Scheme/],
    workload: [['u', 'v'], /Workload/],
    inputKiB: [[16, 32, 64], /Input buffer/],
    weightKiB: [[1, 2], /Weight buffer/],
    ranks: [[1, 2], /Ranks/],
    batch: [[1, 4], /Batch/],
    device: [['DDR3', 'DDR4'], /Device/],
    modelVersion: [[5, 6], /Model's version/],
    density: [[undefined, 0.5], /[Dd]ensity|weights 0\.5/],
    objective: [['edp', 'energy'], /Objective/],
    fusion: [[undefined, true], /[Ff]usion/],
  }
  const keys = Object.keys(SETTINGS)
  const anyRun = (varied) =>
    fc.record({
      ...Object.fromEntries(
        Object.entries(SETTINGS).map(([key, [values]]) => [
          key,
          fc.constantFrom(...(varied.includes(key) ? values : [values[0]])),
        ]),
      ),
      value: fc.oneof(
        { weight: 9, arbitrary: fc.integer({ min: 1, max: 99 }) },
        fc.constantFrom(0, null),
      ),
      fails: fc.nat(11).map((draw) => draw === 11),
    })
  const anyRuns = fc
    .subarray(keys, { minLength: 1, maxLength: 5 })
    .chain((varied) => fc.array(anyRun(varied), { minLength: 2, maxLength: 16, size: 'max' }))
  const anyPlot = fc.record({
    kind: fc.constantFrom(...Object.keys(PLOT_KINDS)),
    by: fc.constantFrom('scheme', 'scheme', 'workload', 'dram.device', 'experiment'),
    normalised: fc.boolean(),
    mean: fc.boolean(),
    where: fc.constantFrom({}, {}, {}, { workload: 'u' }),
  })

  /** The runs behind the marks that have a value. */
  function listDrawn(figure) {
    if ('cells' in figure)
      return figure.cells.flat().flatMap((value, at) => (value === null ? [] : figure.runs[at]))
    if ('series' in figure)
      return figure.series.flatMap(({ points, runs }) => points.flatMap((_, at) => runs[at]))
    return figure.bars.flatMap(({ values, runs }) =>
      values.flatMap((value, at) => (value === null ? [] : (runs[at] ?? []))),
    )
  }

  function readText(figure) {
    const { xLabel, yLabel, valueLabel, categories = [], columns = [], rows = [] } = figure
    const legend = (figure.bars ?? figure.series ?? []).map(({ name }) => name)
    return [xLabel, yLabel, valueLabel, ...categories, ...columns, ...rows, ...legend].join('\n')
  }

  test('each run is drawn or listed as left out, and each varying setting is shown or warned of', () => {
    const kinds = new Set()
    fc.assert(
      fc.property(anyRuns, anyPlot, (rows, { normalised, ...plot }) => {
        const given = rows.map((row) => ({
          ...row,
          objective: row.scheme === 'best' ? row.objective : undefined,
        }))
        const runs = given.map((row) => ({
          ...run(row.scheme, row.workload, row.value, row),
          ...(row.fails && { status: 'refused', metrics: null }),
        }))
        const baseline = normalised
          ? listFinished(runs.map(toRow))[0]?.facets.get(plot.by)
          : undefined
        let made
        try {
          made = chart(runs, { ...plot, baseline })
        } catch (error) {
          // Such as lines of runs that differ in no number.
          if (error instanceof InputError) return fc.pre(false)
          throw error
        }
        const { figure, caveats, warnings } = made
        kinds.add(plot.kind)

        const drawn = new Set(listDrawn(figure))
        const listed = caveats.leftOut.flatMap((each) => each.runs)
        expect([...drawn, ...listed].sort()).toEqual(runs.map(({ id }) => id).sort())

        const text = [readText(figure), ...warnings].join('\n')
        const shown = given.filter((_, index) => drawn.has(runs[index].id))
        for (const key of keys) {
          const among =
            key === 'objective' ? shown.filter(({ scheme }) => scheme === 'best') : shown
          const values = [...new Set(among.map((row) => row[key]))]
          const namesAll = values.every(
            (value) => typeof value === 'string' && new RegExp(`\\b${value}\\b`).test(text),
          )
          if (values.length > 1 && !namesAll) expect(text, key).toMatch(SETTINGS[key][1])
        }
      }),
      { seed: 17, numRuns: 2000 },
    )
    expect(kinds.size).toBe(Object.keys(PLOT_KINDS).length)
  })
})

describe('the answer', () => {
  const answer = (runs) => {
    const rows = runs.map(toRow)
    return findAnswer(arrange(listFinished(rows), 'scheme'), rows)
  }

  test('gives the range of values that tie but are printed differently', () => {
    const { findings } = answer([run('a', 'u', 10), run('b', 'u', 10.004), run('c', 'u', 9.9994)])
    expect(findings[1].text).toBe('c, a and b tie in energy, at 9.999 pJ to 10.00 pJ.')
  })

  test('never compares one point of a sweep with another, where each scheme lacks a result', () => {
    const at = (scheme, batch, cycles) => ({
      ...run(scheme, 'u', cycles, { batch, point: { 'accelerator.batch': batch } }),
      experiment: { id: '1', name: 'e' },
    })
    const failed = (each) => ({ ...each, status: 'failed', metrics: null, layers: [] })
    const runs = [at('a', 1, 10), failed(at('b', 1, 9)), failed(at('a', 8, 20)), at('b', 8, 18)]
    const { findings, warnings } = answer(runs)
    expect(findings).toEqual([])
    expect(warnings).toContain('In each metric, no case has every series, so there is no winner.')
    expect(draw([runs[0], runs[3]]).categories).toHaveLength(2)
  })

  test('names the winner, its lead over the next, and where it loses', () => {
    const runs = [run('a', 'u', 10), run('b', 'u', 40), run('c', 'u', 90)]
    const more = [run('a', 'v', 10), run('b', 'v', 8.1), run('c', 'v', 90)]
    const { findings, warnings } = answer([...runs, ...more])
    expect(findings.map(({ text }) => text)).toEqual([
      'a, b and c tie in latency, at 3.000 µs (geometric mean of 2 cases).',
      'a has the lowest energy: 10.00 pJ, 44.4% under b (geometric mean of 2 cases; a is beaten in 1 of them).',
    ])
    expect(findings[1]).toMatchObject({
      winners: ['a'],
      runnerUp: 'b',
      lead: expect.closeTo(1 - 10 / 18),
    })
    expect(warnings).toEqual([])
  })

  test('says when the results are of an earlier model', () => {
    const runs = ['a', 'b'].map((scheme) => run(scheme, 'u', 1, { modelVersion: 5 }))
    for (const { warnings } of [answer(runs), chart(runs)])
      expect(warnings).toEqual([expect.stringMatching(/^Version 5 of the model gave these/)])
  })

  test('says when a mean mixes two settings of a scheme', () => {
    const bests = ['edp', 'energy'].map((objective) => run('best', 'u', 1, { objective }))
    expect(answer([run('a', 'u', 2), ...bests]).warnings).toEqual([
      expect.stringMatching(/^These means mix runs that differ in objective \(edp and energy\)/),
    ])
  })

  test('counts only the cases that every scheme has, and says so', () => {
    const refused = { ...run('b', 'v', 1), status: 'refused', metrics: null }
    const { findings, warnings } = answer([
      run('a', 'u', 10),
      run('b', 'u', 8),
      run('a', 'v', 1),
      refused,
    ])
    expect(findings[1].text).toBe('b has the lowest energy: 8.000 pJ, 20.0% under a.')
    expect(warnings).toEqual([
      'In each metric, the mean takes only the 1 of 2 cases that every series has.',
      '1 of the 4 runs, of b, has no result (refused), and is left out.',
    ])
  })
})
