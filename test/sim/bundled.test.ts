import { expect, test } from 'vitest'
import { planNetwork } from '../../src/sim/plan/planning/plan-network'
import { PLANNERS } from '../../src/sim/methods'
import { validatePlan } from '../../src/sim/plan/validator'
import { NETWORKS } from '../../src/sim/workload/bundled'
import { readNetwork } from '../../src/sim/workload/read-network'
import { summarize } from '../../src/sim/workload/summary'
import { writeYamlNetwork } from '../../src/sim/workload/yaml/write'
import { acceleratorWith } from '../support/model'

const sizeOf = (name, given) => {
  const { macs, weights } = summarize(NETWORKS.get(name).load(given))
  return [macs, weights]
}

/** The weights and MACs of encoder blocks, by the usual formulas. */
const encoder = (blocks, width, tokens) => ({
  weights: blocks * 12 * width ** 2,
  macs: blocks * (12 * width ** 2 * tokens + 2 * tokens ** 2 * width),
})
const VIT = encoder(12, 384, 197)
const BERT = encoder(12, 768, 128)

// The weights of SqueezeNet and GoogLeNet are those of torchvision's and ONNX's models, less biases.
const SIZES = [
  ['alexnet', 724_406_816, 60_954_656],
  ['bert-base', BERT.macs + 768 ** 2, BERT.weights + 768 ** 2],
  ['googlenet', 1_582_671_872, 6_990_272],
  ['mobilenet', 568_740_352, 4_209_088],
  ['mobilenetv2', 300_774_272, 3_469_760],
  ['resnet18', 1_814_073_344, 11_678_912],
  ['resnet50', 4_089_184_256, 25_502_912],
  ['resnet50-v1', 3_857_973_248, 25_502_912],
  ['squeezenet11', 387_747_520, 1_231_552],
  ['squeezenet', 832_667_936, 1_244_448],
  ['vgg16', 15_470_264_320, 138_344_128],
  ['vit-small', VIT.macs + 196 * 768 * 384 + 384_000, VIT.weights + 768 * 384 + 384_000],
  ['yolov2', (31_469_126_656 / 19 ** 2) * 13 ** 2, 50_941_792],
  ['yolov3', (70_345_950_208 / 19 ** 2) * 13 ** 2, 61_895_776],
]

test.each(SIZES)('%s has its published size', (name, macs, weights) => {
  expect(sizeOf(name.toUpperCase())).toEqual([macs, weights])
})

test('the pruned MobileNet has half the MACs', () => {
  expect(sizeOf('mobilenet-amc')[0] / sizeOf('mobilenet')[0]).toBeCloseTo(0.5, 1)
})

test.each([
  [128, 1, 0],
  [7, 3, 0],
  [0, 2, 1000],
  [5, 0, 11],
])('llama runs %i tokens at once and %i one by one, after %i', (prefill, decode, past) => {
  const blocks = 16 * 2048 * (2 * 2048 + 2 * 512 + 3 * 8192)
  const logits = 2048 * 128_256
  const pass = (tokens, cached) => tokens * (blocks + 16 * 2 * 2048 * (cached + tokens)) + logits
  let macs = prefill > 0 ? pass(prefill, past) : 0
  for (let token = 0; token < decode; token++) macs += pass(1, past + prefill + token)
  // Its published count includes 33 vectors for normalisation.
  expect(sizeOf('llama', { prefill, decode, past })).toEqual([macs, 1_235_814_400 - 33 * 2048])
})

test('each has a source, and saves as YAML that reads back as the same network', () => {
  expect(NETWORKS.names.toSorted()).toEqual(
    [...SIZES.map(([name]) => name), 'llama', 'mobilenet-amc'].sort(),
  )
  for (const bundled of NETWORKS.entries) {
    const given = Object.fromEntries(
      Object.entries(bundled.dimensions).map(([key, size]) => [key, 2 * size]),
    )
    const network = bundled.load(given)
    expect(bundled.source).toMatch(/20\d\d/)
    for (const text of [bundled.yaml(given), writeYamlNetwork(network)]) {
      expect(readNetwork(Buffer.from(text), 'saved.yaml')).toStrictEqual(network)
    }
  }
})

test.each(['rolling', 'autoopt'])(
  '%s has a valid plan for every layer, or says why it fell back',
  (planner) => {
    const accelerator = acceleratorWith()
    for (const { load } of NETWORKS.entries) {
      for (const { nest, plan, fallback, notes } of planNetwork(
        load(),
        accelerator,
        PLANNERS.get(planner).create({}),
        'single',
      )) {
        expect(validatePlan(nest, plan, accelerator)).toEqual([])
        expect(notes).toEqual(
          fallback ? [expect.stringMatching(/bytes with 524,288 available/)] : [],
        )
      }
    }
  },
)
