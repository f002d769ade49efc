import fc from 'fast-check'
import { expect, test } from 'vitest'
import { formatRelative, subtract } from '../../src/shared/compare/layer-difference'
import { pairLayers } from '../../src/shared/compare/pair-layers'
import { formatDifference } from '../../src/shared/text/units'

const conv = (name) => ({ name, kind: 'conv' })
const pool = (name) => ({ name, kind: 'pool' })
const pair = (...runs) => pairLayers(runs).map(({ label, indices }) => [label, ...indices])

test('layers pair by name, and one that a run lacks keeps its place', () => {
  expect(pair([conv('a'), conv('b')], [pool('first'), conv('a'), pool('p'), conv('b')])).toEqual([
    ['first', null, 0],
    ['a', 0, 1],
    ['p', null, 2],
    ['b', 1, 3],
  ])
})

test('namesakes pair by kind and order, and not at all if their numbers differ', () => {
  expect(pair([pool('x'), conv('x'), conv('x')], [conv('x'), conv('x')])).toEqual([
    ['x (1)', 0, null],
    ['x (2)', 1, 0],
    ['x (3)', 2, 1],
  ])
  const unequal = pairLayers([[conv('x'), conv('x')], [conv('x')]])
  expect(unequal.map(({ indices }) => indices.includes(null))).toEqual([true, true, true])
})

test('a label is the short name, unless two layers share that', () => {
  expect(pair([conv('/a/Conv'), pool('/a/MaxPool'), conv('/b/Conv')])).toEqual([
    ['/a/Conv', 0],
    ['/a/MaxPool', 1],
    ['b', 2],
  ])
})

test('every layer is in one pair, beside layers of its own name and kind', () => {
  const layer = fc.record({
    name: fc.constantFrom('a', 'b', 'c', 'd'),
    kind: fc.constantFrom('conv', 'pool'),
  })
  fc.assert(
    fc.property(fc.array(fc.array(layer), { minLength: 1, maxLength: 3 }), (runs) => {
      const pairs = pairLayers(runs)
      runs.forEach((layers, side) => {
        const used = pairs.flatMap(({ indices }) => indices[side] ?? [])
        expect(used.sort((a, b) => a - b)).toEqual([...layers.keys()])
      })
      for (const { name, indices } of pairs) {
        const members = indices.flatMap((index, side) => runs[side][index] ?? [])
        for (const member of members) expect(member).toEqual({ name, kind: members[0].kind })
      }
      expect(new Set(pairs.map(({ key }) => key)).size).toBe(pairs.length)
    }),
    { seed: 1 },
  )
})

test.each([
  [1500, 4000, 'µs', '-2.500 ms', '-62.5%'],
  [3000, 2000, 'count', '+1,000', '+50.0%'],
  [0.75, 0.5, 'fraction', '+25.0 points', '+50.0%'],
  [64, 0, 'bytes', '+64 B', 'from 0'],
  [0, 0, 'pJ', '0 pJ', '0.0%'],
  [null, 1, 'pJ', 'n/a', 'n/a'],
])('%s minus %s in %s is %s, or %s', (value, base, unit, absolute, relative) => {
  const difference = subtract(value, base)
  expect(formatDifference(difference.absolute, unit)).toBe(absolute)
  expect(formatRelative(difference)).toBe(relative)
})
