import { expect, test } from 'vitest'
import { createLogWriter } from '../../src/sim/dram/logs/command-log'
import { DEVICES } from '../../src/sim/dram/standards/device'
import { buildMix } from '../../src/sim/workload/trace/mix'
import { violationsIn } from '../support/dram'
import { networkOf } from '../support/model'
import { pingPong, runOn, traceOf } from '../support/requests'

const SCHEMES = [
  ...['rbc', 'brc', 'xor', 'minimalist', 'bit-reversal', 'dream'].map((name) => ({ name })),
  { name: 'dream-online', mapping: { window: 100, consistency: 1 } },
  { name: 'nnamc', mapping: { regions: { start: 0, height: 64, width: 64 } } },
]
const DRAMS = [
  { device: 'DDR3-1600K-4Gb-x8' },
  { device: 'DDR4-2400R-4Gb-x8', channels: 2, ranks: 2 },
  { device: DEVICES.names.find((name) => name.startsWith('HBM')), pagePolicy: 'closed' },
]
const NETWORK = networkOf(
  { kind: 'conv', input: { height: 32, width: 32, channels: 16 }, filters: 32, kernel: 3 },
  { kind: 'pool', kernel: 2, stride: 2 },
)
const accelerator = { buffers: { inputKiB: 1, weightKiB: 1, outputKiB: 2 } }

test.each(SCHEMES)(
  '$name gives a legal log, the same on both engines, for any workload',
  async (scheme) => {
    const trace = await traceOf(`${pingPong(400, 2 ** 22)}7 4096 8192\n`)
    const workloads = [
      trace,
      buildMix([trace, trace, trace]),
      NETWORK,
      'pingpong:requests=1500,writes=0.3,distanceBytes=4194304',
      'pixels:height=24,width=32,addressing=paper',
    ]
    let exchanges = 0
    for (const dram of DRAMS) {
      for (const workload of workloads) {
        const log = []
        const taps = (system) => ({ command: createLogWriter(system, (line) => log.push(line)) })
        const logged = await runOn(workload, scheme, { dram, accelerator }, { taps })
        expect(await violationsIn(log, DEVICES.get(dram.device))).toEqual([])
        expect(log.filter((line) => line.includes(',ACT,'))).toHaveLength(logged.metrics.activates)
        expect(
          await runOn(workload, scheme, { dram: { ...dram, engine: 'reference' }, accelerator }),
        ).toEqual(logged)
        expect(await runOn(workload, scheme, { dram, accelerator })).toEqual(logged)
        exchanges += logged.metrics.rowExchanges ?? 0
      }
    }
    expect(exchanges > 0).toBe(scheme.name === 'dream-online')
  },
)
