// npm run bench -- best [all]
import { readdirSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { describe, inNewFolder, runBankwise } from './processes.mjs'

const NAMED = 'alexnet vgg16 resnet50 mobilenet googlenet squeezenet yolov2 yolov3 vit-small'.split(
  ' ',
)
const RIVALS = ['romanet', 'dasc', 'deepopt', 'rolling', 'autoopt']
const METRICS = {
  edp: 'edpPjUs',
  energy: 'energyPj',
  latency: 'latencyUs',
  traffic: 'elementsMoved',
}
const MAPPINGS = 'rbc,brc,xor,minimalist,bit-reversal,dream'
const TRACES = '../shared/reference/dram/traces'

const percent = (share) => `${(100 * share).toFixed(1)}%`
const geometricMean = (values) =>
  Math.exp(values.reduce((total, value) => total + Math.log(value), 0) / values.length)
const lowest = (runs, metric) =>
  runs.reduce((a, b) => (b.metrics[metric] < a.metrics[metric] ? b : a))

function runsOf(folder, experiment) {
  const file = join(folder, 'experiment.json')
  writeFileSync(file, JSON.stringify(experiment))
  return runBankwise(folder, 'run', file).result.runs
}

function requireNoLoss(what, best, rivals, metric) {
  if (best.metrics[metric] <= lowest(rivals, metric).metrics[metric]) return
  console.log(`best loses: ${what}`)
  process.exitCode = 1
}

inNewFolder((folder) => {
  console.log(
    `best on resnet18: ${describe(runBankwise(folder, 'compare', 'resnet18', '--schemes', 'best'))}`,
  )
})

inNewFolder((folder) => {
  const ratios = NAMED.map((network) => {
    const [best, ...rivals] = runsOf(folder, { workloads: network, schemes: ['best', ...RIVALS] })
    const { mapping } = best.search
    const helped = RIVALS.flatMap((preset) =>
      [false, true].map((doubleBuffer) => ({
        name: `${preset}${doubleBuffer ? ', double' : ', mapped'}`,
        preset,
        mapping,
        doubleBuffer,
      })),
    )
    const others = [
      lowest(rivals, METRICS.edp),
      lowest([...rivals, ...runsOf(folder, { workloads: network, schemes: helped })], METRICS.edp),
    ]
    const own = others.map(({ metrics }) => best.metrics.edpPjUs / metrics.edpPjUs)
    const [doubled] = runsOf(folder, {
      workloads: network,
      schemes: { name: 'best', doubleBuffer: true },
    })
    own.push(doubled.metrics.edpPjUs / others[0].metrics.edpPjUs)
    const { latencyUs, energyPj, edpPjUs } = best.metrics
    const against = others.map(({ scheme }, at) => `${percent(1 - own[at])} under ${scheme}`)
    console.log(
      `${network}: ${(latencyUs / 1e3).toFixed(2)} ms, ${(energyPj / 1e9).toFixed(2)} mJ; ${against.join('; ')}; ${percent(edpPjUs / best.search.bound - 1)} over the bound`,
    )
    return own
  })
  const [plain, helped, doubled] = [0, 1, 2].map((at) =>
    percent(1 - geometricMean(ratios.map((each) => each[at]))),
  )
  console.log(
    `Geometric mean: ${plain} under the best rival; ${helped} once they may have double buffers and its mapping; ${doubled} if best may not stream`,
  )

  for (const file of readdirSync(TRACES).filter((name) => name.startsWith('spec-'))) {
    const [best, ...rivals] = runBankwise(
      folder,
      'compare',
      resolve(TRACES, file),
      '--schemes',
      `best,${MAPPINGS}`,
    ).result.runs
    const { runnerUp, unseen } = best.search
    requireNoLoss(file, best, rivals, 'dramCycles')
    console.log(
      `${file}: ${percent(1 - best.metrics.dramCycles / runnerUp.value)} under ${runnerUp.name}; unseen, ${percent(unseen.gain)} under ${unseen.over}`,
    )
  }

  if (process.argv[2] !== 'all') return
  for (const { name } of runBankwise(folder, 'list', 'networks').result.items) {
    const searches = Object.keys(METRICS).map((objective) => ({
      name: objective,
      preset: 'best',
      objective,
    }))
    const runs = runsOf(folder, { workloads: name, schemes: [...searches, ...RIVALS] })
    const rivals = runs.slice(searches.length)
    const gains = Object.entries({ ...METRICS, 'bytes of that': 'dramBytes' }).map(
      ([objective, metric], at) => {
        const best = runs[Math.min(at, searches.length - 1)]
        if (objective in METRICS) requireNoLoss(`${name}, ${objective}`, best, rivals, metric)
        return `${objective} ${percent(1 - best.metrics[metric] / lowest(rivals, metric).metrics[metric])}`
      },
    )
    console.log(`${name}: ${gains.join(', ')}`)
  }
})
