import { expect, test } from 'vitest'
import { parseSpec } from '../../src/sim/experiment/spec'
import { countPoints, expandSweep } from '../../src/sim/experiment/sweep'

const [INPUT, WEIGHT, ROWS] = ['buffers.inputKiB', 'buffers.weightKiB', 'array.rows'].map(
  (path) => `accelerator.${path}`,
)
const specOf = (sweep, paired) =>
  parseSpec({ workloads: 'alexnet', schemes: 'romanet', sweep, paired })

test.each([
  [{ from: 0.1, to: 0.5, step: 0.1 }, [0.1, 0.2, 0.3, 0.4, 0.5]],
  [{ from: 1, to: 10, step: 4 }, [1, 5, 9]],
  [{ from: 1, to: 1000, factor: 10 }, [1, 10, 100, 1000]],
  [{ from: '16', to: '64', factor: '2' }, [16, 32, 64]],
])('the range %j is %j', (range, values) => {
  expect(specOf({ [INPUT]: range }).sweep[INPUT]).toEqual(values)
})

test.each([
  [{ from: 1, to: 2 }, /either a step or a factor/],
  [{ from: 2, to: 1, step: 1 }, /ends at or after/],
  [{ from: 0, to: 8, factor: 2 }, /starts above 0/],
  [{ from: 1, to: 1e12, step: 1 }, /the limit is 10,000/],
  [{ from: null, to: 2, step: 1 }, /Expected a number/],
])('the range %j is refused', (range, message) => {
  expect(() => specOf({ [INPUT]: range })).toThrow(message)
})

test('paired paths share an axis of the grid', () => {
  const spec = specOf({ [INPUT]: [1, 2], [ROWS]: [8, 16], [WEIGHT]: [10, 20] }, [INPUT, WEIGHT])
  expect(countPoints(spec)).toBe(4)
  expect(
    expandSweep(spec).map(({ variant: { accelerator } }) => [
      accelerator.buffers.inputKiB,
      accelerator.buffers.weightKiB,
      accelerator.array.rows,
    ]),
  ).toEqual([
    [1, 10, 8],
    [1, 10, 16],
    [2, 20, 8],
    [2, 20, 16],
  ])
  expect(() => countPoints(specOf({ [INPUT]: [1, 2], [WEIGHT]: [1] }, [INPUT, WEIGHT]))).toThrow(
    /is paired with the 2/,
  )
  expect(() => countPoints(specOf({ [INPUT]: [1] }, [INPUT, WEIGHT]))).toThrow(/is not swept/)
})
