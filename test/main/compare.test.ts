import fc from 'fast-check'
import { expect, test } from 'vitest'
import { arrange } from '../../src/shared/compare/arrange'
import { toRow } from '../../src/shared/compare/run-to-row'
import { fromRanges, toRanges } from '../../src/shared/compare/ranges'
import { findParetoFront } from '../../src/shared/compare/charts/pareto'
import { applyEdits } from '../../src/shared/figure/edits'
import { assignLooks } from '../../src/shared/figure/palette'
import { BUNDLED_SCHEMES } from '../../src/sim/experiment/schemes'
import { connect } from '../support/api'
import { draw, run, listValues } from '../support/charts'
import { TINY_NETWORK } from '../support/product'

test('a geometric mean takes only the cases that every series has, and says so', () => {
  const runs = [
    run('a', 'u', 10),
    run('b', 'u', 20),
    run('a', 'v', 10),
    run('b', 'v', 80),
    run('a', 'w', 5),
  ]
  const figure = draw(runs, { baseline: 'a', mean: true })
  expect(figure.categories).toEqual(['u', 'v', 'w', 'Geomean of 2'])
  expect(listValues(figure)).toEqual([
    [1, 1, 1, 1],
    [2, 8, null, 4],
  ])
  const changed = applyEdits(figure, {
    seriesOrder: ['b'],
    categoryOrder: ['v'],
    names: { u: 'U' },
  })
  expect([changed.categories.slice(0, 2), listValues(changed)[0]]).toEqual([
    ['v', 'U'],
    [8, 2, null, 4],
  ])
})

test('a heat map has an empty cell where there is no run', () => {
  const runs = [run('a', 'u', 2), run('a', 'v', 8), run('a', 'u', 1, { inputKiB: 2 })]
  expect(draw(runs, { kind: 'heat' })).toMatchObject({
    columns: ['1', '2'],
    rows: ['u', 'v'],
    cells: [
      [2, 1],
      [8, null],
    ],
  })
})

test('runs at different batches are compared per image', () => {
  expect(draw([run('a', 'u', 8), run('b', 'u', 8, { batch: 4 })])).toMatchObject({
    valueLabel: 'DRAM cycles per image',
    bars: [{ values: [8] }, { values: [2] }],
  })
})

test('however runs are arranged, each distinct one has a place of its own', () => {
  const bit = fc.constantFrom(1, 2)
  const given = fc.array(
    fc.tuple(
      fc.constantFrom('a', 'b'),
      fc.constantFrom('u', 'v'),
      fc.record({ inputKiB: bit, weightKiB: bit, ranks: bit }),
    ),
    { minLength: 1 },
  )
  fc.assert(
    fc.property(given, fc.constantFrom('scheme', 'workload', 'dram.ranks'), (rows, by) => {
      const { cases } = arrange(
        rows.map(([scheme, workload, settings]) => toRow(run(scheme, workload, 1, settings))),
        by,
      )
      expect(cases.flatMap(({ rows }) => [...rows])).toHaveLength(
        new Set(rows.map((row) => JSON.stringify(row))).size,
      )
    }),
    { seed: 11 },
  )
})

test('the front has just the points that none beats', () => {
  const points = fc.uniqueArray(fc.record({ x: fc.nat(6), y: fc.nat(6) }), {
    selector: JSON.stringify,
  })
  fc.assert(
    fc.property(points, (all) => {
      const unbeaten = all.filter((p) => !all.some((q) => q !== p && q.x <= p.x && q.y >= p.y))
      expect(new Set(findParetoFront(all, 1, -1))).toEqual(new Set(unbeaten))
    }),
    { seed: 11 },
  )
  expect(fromRanges(toRanges(['9', '1', '3', '2']), 10)).toEqual(['1', '2', '3', '9'])
})

test('each bundled scheme has its own colour, and those of one chart their own hatching', () => {
  const colors = BUNDLED_SCHEMES.map((name) => assignLooks([name]).get(name).color)
  expect(new Set(colors).size).toBe(BUNDLED_SCHEMES.length)
  fc.assert(
    fc.property(fc.shuffledSubarray(BUNDLED_SCHEMES, { maxLength: 8 }), (names) => {
      const looks = [...assignLooks(names).values()]
      expect(looks.map(({ color }) => color)).toEqual(
        names.map((name) => colors[BUNDLED_SCHEMES.indexOf(name)]),
      )
      expect(new Set(looks.map(({ hatch }) => hatch)).size).toBe(names.length)
    }),
    { seed: 11 },
  )
})

test("a breakdown's parts add up to its run's total", async () => {
  const { api, finish } = await connect()
  const { runs } = await finish(TINY_NETWORK, {
    schemes: ['smartshuttle', 'dasc'],
    density: { weights: 0.5 },
    accelerator: { buffers: { inputKiB: 0.02, weightKiB: 0.02, outputKiB: 0.1 } },
  })
  const full = await api.runs.get({ runs: runs.map(({ id }) => id), layers: true })
  for (const [breakdown, total] of Object.entries({
    energy: 'energyPj',
    dramEnergy: 'dramEnergyPj',
    tensor: 'elementsMoved',
  })) {
    const { bars } = draw(full, { kind: 'stacked', breakdown })
    expect(bars.map(({ name }) => name)).not.toContain('Other')
    runs.forEach(({ metrics }, index) =>
      expect(bars.reduce((sum, { values }) => sum + values[index], 0) / metrics[total]).toBeCloseTo(
        1,
        9,
      ),
    )
  }
})
