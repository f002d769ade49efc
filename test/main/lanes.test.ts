import { setImmediate as nextTurn } from 'node:timers/promises'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { runInLanes } from '../../src/main/jobs/lanes'

const RUN = fc.record({
  plugin: fc.constantFrom(undefined, 'a', 'b'),
  need: fc.constantFrom(1, 2, 4),
  countTurns: fc.nat(6),
  runTurns: fc.nat(6),
  fails: fc.constantFrom('never', 'never', 'count', 'run'),
})

async function pause(turns) {
  for (let turn = 0; turn < turns; turn++) await nextTurn()
}

function withSettings(run) {
  const mapping = { name: run.plugin ?? 'rbc', module: run.plugin }
  return { ...run, settings: { dram: {}, scheme: { planner: {}, layout: {}, mapping } } }
}

test('whatever the pace of the lanes, a comparison that has no run left has its ranks throughout', async () => {
  const sweeps = fc.array(fc.array(RUN, { minLength: 1, maxLength: 4 }), { minLength: 1 })
  const property = fc.asyncProperty(sweeps, async (given) => {
    const comparisons = given.map((runs) => runs.map(withSettings))
    const ends = new Map()
    const end = (run, outcome) => {
      ends.set(run, outcome)
      const runs = comparisons.find((each) => each.includes(run))
      if (!runs.every((each) => ends.has(each))) return
      const most = Math.max(...runs.map(({ need, fails }) => (fails === 'count' ? 1 : need)))
      const wanted = runs.map(({ fails }) => (fails === 'never' ? most : 'failed'))
      states.push([runs.map((each) => ends.get(each)), wanted])
    }
    const states = []
    const steps = {
      async findNeed(run) {
        await pause(run.countTurns)
        if (run.fails === 'count') throw new Error('count')
        return run.need
      },
      async simulate(run, ranks) {
        await pause(run.runTurns)
        if (run.fails === 'run') throw new Error('run')
        end(run, ranks)
      },
      fail: (run) => end(run, 'failed'),
    }
    await runInLanes(comparisons, 2, steps, new AbortController().signal)
    expect(ends.size).toBe(comparisons.flat().length)
    for (const [found, wanted] of states) expect(found).toEqual(wanted)
  })
  await fc.assert(property, { seed: 5, numRuns: 500 })
})
