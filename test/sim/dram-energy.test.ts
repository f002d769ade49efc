import { expect, test } from 'vitest'
import { readCommandLog } from '../../src/sim/dram/logs/command-log'
import { DEVICES } from '../../src/sim/dram/standards/device'
import { computeDramEnergy } from '../../src/sim/dram/energy/energy'
import { LogActivity } from '../../src/sim/dram/logs/log-activity'
import { chunksOf } from '../support/dram'
import { gemm, networkOf, runOf } from '../support/model'
import { referenceRows, referenceTest, referenceText } from '../support/shared'

test('a device without currents has no energy figure, and says so', () => {
  const { metrics, notes } = runOf(networkOf(gemm(64, 64, 64)), 'romanet', {
    dram: 'DDR5-4800AN-16Gb-x8',
  })
  expect(metrics).toMatchObject({ dramEnergyPj: null, energyPj: null, dramReadBytes: 8192 })
  expect(notes.join()).toMatch(/no published currents/)
})

referenceTest("energy equals DRAMPower's part by part", async () => {
  const rows = referenceRows('energy/expected.csv')
  expect(rows).toHaveLength(8)
  for (const row of rows) {
    const device = DEVICES.get(row.device)
    const log = new LogActivity(device)
    await readCommandLog(chunksOf(referenceText(`energy/${row.log}`)), row.log, device, (command) =>
      log.record(command),
    )
    const { cycles, activity } = log.total()
    expect(cycles, row.log).toBe(Number(row.cycles))
    for (const [part, pj] of Object.entries(computeDramEnergy(activity, device, 1))) {
      const column = `${part.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)}_pJ`
      expect(pj, `${row.log} ${part}`).toBeCloseTo(Number(row[column]), 1)
    }
  }
})
