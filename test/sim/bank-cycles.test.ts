import { expect, test } from 'vitest'
import { listCycleAccount } from '../../src/shared/text/banks'
import { buildBankReport } from '../../src/sim/methods/rolling/explain/bank-report'
import { bindPlans } from '../../src/sim/plan/bind'
import { acceleratorWith, networkOf, runOf } from '../support/model'

function simulateLayer(layer, accelerator = {}, dram = {}) {
  const network = networkOf({ kind: 'conv', ...layer })
  const [{ plan, metrics }] = runOf(network, 'rolling', { accelerator, dram }).layers
  const chip = acceleratorWith(accelerator)
  const [bound] = bindPlans(network, [plan], chip)
  return { metrics, ...buildBankReport(bound, chip, { latencyUs: metrics.latencyUs ?? undefined }) }
}

const image = (size, channels) => ({ height: size, width: size, channels })

test("padding 3 channels to 32 is why SqueezeNet's conv1 takes ten times the timeline's cycles", () => {
  const report = simulateLayer({ input: image(227, 3), filters: 96, kernel: 7, stride: 2 })
  const { timelineCycles, arrayCycles, changes } = report.fromTimeline
  expect(timelineCycles).toBe(Math.round(1000 * report.metrics.latencyUs))
  expect([arrayCycles, report.steps]).toEqual([171_549, (171_549 * 32) / 3])
  expect(changes).toMatchObject({ otherGroups: 0, shortSums: 0, pixelGrouping: 0 })
  expect(listCycleAccount(report)).toContainEqual(['Channels padded to whole words', '+1,658,307'])
  expect(report.notes).toEqual([expect.stringMatching(/3 channels are padded to 32.* 10.7 times/)])
})

test('a depthwise layer is quicker in the banks, which pack its groups', () => {
  const layer = { input: image(8, 64), filters: 64, groups: 64, kernel: 3, padding: 1 }
  const { fromTimeline, steps } = simulateLayer(layer, { batch: 2 })
  // 2 images of 2 folds of pixels, in 64 groups. A sum of 9 terms takes the common array 32 cycles.
  expect([fromTimeline.arrayCycles, steps]).toEqual([256 * 32, 256 * 9])
  expect(fromTimeline.changes).toMatchObject({
    shortSums: -256 * 23,
    channelPadding: 0,
    pixelGrouping: 0,
  })
})

test('groups that are not simulated are counted, and a run without times starts at its array cycles', () => {
  const layer = { input: image(8, 256), filters: 128, groups: 4, kernel: 3, padding: 1 }
  const buffers = { inputKiB: 16, weightKiB: 12, outputKiB: 4, bankKiB: 4 }
  const report = simulateLayer(layer, { buffers }, { model: 'counter' })
  const { timelineCycles, arrayCycles, changes } = report.fromTimeline
  expect(report.notes).toEqual(['Only the first of 4 tiles is simulated: 1 of 4 groups.'])
  expect([timelineCycles, arrayCycles]).toEqual([null, report.metrics.computeCycles])
  expect(changes).toMatchObject({
    timelineWaits: 0,
    otherGroups: -0.75 * arrayCycles,
    pixelGrouping: 0,
  })
})
