// npm run bench -- scaling
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, inNewFolder, timeBankwise } from './processes.mjs'
import { GENERATORS, writeTrace } from './traces.mjs'

const FACTOR = 10

/** Residual blocks of three layers. No two are alike, so no plan is reused. */
function networkIn(folder, layerCount) {
  const conv = (name, filters) => ({ name, kind: 'conv', filters, kernel: 3, padding: 1 })
  const layers = [{ ...conv('sum0', 32), input: { height: 28, width: 28, channels: 3 } }]
  for (let block = 1; block <= layerCount / 3; block++) {
    // The same mean width at any length, so that the work follows the layers.
    const filters = 16 + ((block * 309) % 503)
    layers.push(conv(`wide${block}`, filters), conv(`narrow${block}`, 32), {
      name: `sum${block}`,
      kind: 'add',
      input: [`sum${block - 1}`, `narrow${block}`],
    })
  }
  const path = join(folder, 'network.yaml')
  writeFileSync(path, JSON.stringify({ name: 'chain', layers }))
  return path
}

const ofLayers = (schemes) => (folder, count) => [
  'compare',
  networkIn(folder, count),
  '--schemes',
  schemes,
]

const CASES = [
  ["layers, the papers' five schemes", 150, ofLayers('romanet,dasc,deepopt,rolling,autoopt')],
  ['layers, best', 150, ofLayers('best')],
  [
    'requests',
    10e6,
    (folder, count) => {
      writeTrace(join(folder, 'random.trace'), GENERATORS.random, count)
      return ['dram', join(folder, 'random.trace')]
    },
  ],
  [
    'runs',
    1000,
    (folder, count) => {
      const path = join(folder, 'sweep.yaml')
      const sweep = { 'accelerator.clockMHz': { from: 501, to: 500 + count / 2, step: 1 } }
      const workloads = [networkIn(folder, 3)]
      writeFileSync(path, JSON.stringify({ workloads, schemes: ['smartshuttle', 'drmap'], sweep }))
      return ['run', path]
    },
  ],
]

const mean = (runs, key) => runs.reduce((total, run) => total + run[key], 0) / runs.length

for (const [what, usual, argumentsFor] of CASES) {
  const measure = (count) =>
    inNewFolder((folder) => timeBankwise(folder, ...argumentsFor(folder, count)))
  // A shared machine's speed drifts, so the short runs surround the long one.
  const runs = [1, 1, 1, FACTOR, 1, 1, 1].map((times) => measure(times * usual))
  const [large] = runs.splice(3, 1)
  const small = Object.fromEntries(
    ['seconds', 'wallSeconds', 'megabytes'].map((key) => [key, mean(runs, key)]),
  )
  console.log(`${usual.toLocaleString('en-US')} ${what}: ${describe(small)}`)
  const [time, memory] = ['seconds', 'megabytes'].map((key) => (large[key] / small[key]).toFixed(1))
  console.log(
    `  ${FACTOR} times as many: ${describe(large)}; ${time} times the CPU time, ${memory} times the memory`,
  )
}
