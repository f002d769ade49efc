import fc from 'fast-check'
import { expect, test } from 'vitest'
import { CPU_SETTINGS } from '../../src/sim/chip/core'
import { RD } from '../../src/sim/dram/standards/commands'
import { MappedDram } from '../../src/sim/dram/mapped-dram'
import { findMapping } from '../../src/sim/methods'
import { buildMix } from '../../src/sim/workload/trace/mix'
import { systemWith } from '../support/dram'
import { DREAM_DRAM, pingPong, runOn, traceOf } from '../support/requests'

/** The same cores, one cycle at a time: retire, tick the DRAM, fetch. The queues must never fill. */
function stepped(programs, cpu) {
  const system = systemWith({ ...DREAM_DRAM, readQueue: 1024, writeQueue: 1024 })
  const reads = []
  const command = (cycle, kind, ...place) => {
    if (kind !== RD) return
    const [read] = reads.splice(
      reads.findIndex((each) => each.place === place.join()),
      1,
    )
    read.entry.done = 4 * (cycle + 11 + 4) + cpu.pipelineDepth
  }
  const dram = new MappedDram(system, findMapping('xor').create({}), { command })
  const slice = 2 ** 26 / 2 ** Math.ceil(Math.log2(programs.length))
  const cores = programs.map((program) => ({
    rob: [],
    left: program.flatMap(([gap, burst, write]) => [...Array(gap).fill(null), { burst, write }]),
  }))
  let last = 0
  let now = 0
  for (let cycle = 0; cores.some(({ rob, left }) => rob.length + left.length > 0); cycle++) {
    dram.engine.catchUp((now = Math.max(now, cycle >> 2)))
    cores.forEach(({ rob, left }, core) => {
      for (let n = 0; n < cpu.retireWidth && rob[0]?.done < cycle; n++, last = cycle) rob.shift()
      for (let n = 0; n < cpu.fetchWidth && rob.length < cpu.robEntries && left.length > 0; n++) {
        const access = left.shift()
        const entry = { done: cycle + cpu.pipelineDepth }
        rob.push(entry)
        if (!access) continue
        now = dram.offer(core * slice + access.burst, access.write, cycle >> 2)
        if (access.write) continue
        entry.done += dram.engine.metWrite ? 10 : Infinity
        const { bank, row, column } = dram.engine.decoder
        if (!dram.engine.metWrite) reads.push({ entry, place: [bank, row, column].join() })
      }
    })
  }
  return last
}

const textOf = (program) =>
  program
    .map(([gap, burst, write]) => `${gap} ${write ? 'W' : 'R'} 0x${(64 * burst).toString(16)}\n`)
    .join('')

test('cores that skip ahead finish in the same cycle as cores that step', async () => {
  const gap = fc.oneof(fc.nat(3), fc.nat(60), fc.nat(1500))
  const program = fc.array(fc.tuple(gap, fc.oneof(fc.nat(6), fc.nat(2 ** 20)), fc.boolean()), {
    minLength: 1,
    maxLength: 30,
  })
  const size = (max) => fc.integer({ min: 1, max })
  const settings = fc.record(
    { robEntries: size(40), fetchWidth: size(5), retireWidth: size(5), pipelineDepth: size(20) },
    { requiredKeys: [] },
  )
  const holds = async (programs, cpu) => {
    const mix = buildMix(await Promise.all(programs.map((each) => traceOf(textOf(each)))))
    const { metrics } = await runOn(mix, 'xor', {
      cpu,
      dram: { ...DREAM_DRAM, readQueue: 1024, writeQueue: 1024 },
    })
    expect(metrics.cpuCycles).toBe(stepped(programs, CPU_SETTINGS.parse(cpu)))
  }
  await fc.assert(
    fc.asyncProperty(fc.array(program, { minLength: 1, maxLength: 8 }), settings, holds),
    { seed: 1, numRuns: 150 },
  )
})

test('a core that only computes retires two instructions a cycle, however many there are', async () => {
  const { metrics } = await runOn(await traceOf('4000000000 W 0x0\n'), 'xor')
  expect(metrics.cpuCycles).toBe(2e9 + 11)
  await expect(runOn(await traceOf(`0 64\n${2 ** 60} 128\n`), 'xor')).rejects.toThrow(
    /t:2: .* 2\^38 DRAM cycles/,
  )
})

test('a full write queue holds the core up', async () => {
  const writes = await traceOf(
    Array.from({ length: 2000 }, (_, i) => `0 W 0x${(64 * i).toString(16)}\n`).join(''),
  )
  // The bus takes a burst in 4 DRAM cycles, which are 16 of the core's.
  expect((await runOn(writes, 'xor')).metrics.cpuCycles / (2000 * 16)).toBeCloseTo(1, 1)
})

test('without the closed loop there are no CPU cycles, and no mix', async () => {
  const trace = await traceOf(pingPong(100, 64, 1000))
  const cpu = { closedLoop: false }
  const open = await runOn(trace, 'xor', { cpu })
  const closed = await runOn(trace, 'xor')
  expect(open.metrics.cpuCycles).toBeNull()
  expect(open.metrics.dramCycles).toBeLessThan(closed.metrics.dramCycles / 10)
  await expect(runOn(buildMix([trace, trace]), 'xor', { cpu })).rejects.toThrow(/needs its cores/)
  expect(() => buildMix(Array(9).fill(trace))).toThrow(/9 traces; the limit is 8/)
  const memory = await traceOf('0x40 R\n', 'plain')
  expect(() => buildMix([trace, memory])).toThrow(/plain has no instruction counts/)
})
