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

/** The settings that a rival's planner is tried with. The first is the published one. */
function listPlanners(rival, objective) {
  if (rival === 'romanet' && objective === 'traffic') return [{}, { skipGaps: true }]
  if (rival === 'deepopt') return [{}, { metric: 'energy' }, { metric: 'delay' }]
  return [{}]
}

function listTunedRivals(objective) {
  return RIVALS.flatMap((preset) =>
    listPlanners(preset, objective).map((planner) => ({
      name: [preset, 'tuned', ...Object.entries(planner).flat()].join(' '),
      preset,
      planner,
      tuned: true,
      objective,
    })),
  )
}

/** `best`'s energy-delay over that of the best rival, for each way to set the rivals up. */
function compareOn(folder, network) {
  const tunedSchemes = listTunedRivals('edp')
  const run = (schemes) => runsOf(folder, { workloads: network, schemes })
  const [best, ...published] = run(['best', ...RIVALS])
  const tuned = run(tunedSchemes)
  const helped = run(
    tunedSchemes.map(({ name, preset, planner }, at) => ({
      name: `${name}, helped`,
      preset,
      planner,
      ...tuned[at].tuning.chosen,
      layout: 'best',
      mapping: 'best',
    })),
  )
  const [doubled] = run([{ name: 'best', doubleBuffer: true }])
  const rivals = {
    tuned: lowest(tuned, METRICS.edp),
    published: lowest(published, METRICS.edp),
    helped: lowest([...tuned, ...helped], METRICS.edp),
  }
  const { latencyUs, energyPj, edpPjUs } = best.metrics
  const against = Object.entries(rivals).map(([how, { scheme, metrics }]) => ({
    how,
    scheme,
    ratio: edpPjUs / metrics.edpPjUs,
  }))
  const gains = against.map(({ scheme, ratio }) => `${percent(1 - ratio)} under ${scheme}`)
  console.log(
    `${network}: ${(latencyUs / 1e3).toFixed(2)} ms, ${(energyPj / 1e9).toFixed(2)} mJ; ${gains.join('; ')}; ${percent(edpPjUs / best.search.bound - 1)} over the bound; tuned is ${JSON.stringify(rivals.tuned.tuning.chosen)}`,
  )
  return {
    ...Object.fromEntries(against.map(({ how, ratio }) => [how, ratio])),
    doubled: doubled.metrics.edpPjUs / rivals.tuned.metrics.edpPjUs,
  }
}

inNewFolder((folder) => {
  const ratios = NAMED.map((network) => compareOn(folder, network))
  const gain = (how) => percent(1 - geometricMean(ratios.map((each) => each[how])))
  console.log(
    `Geometric mean: ${gain('tuned')} under the best tuned rival; ${gain('published')} under the best as published; ${gain('helped')} once tuned rivals have a searched layout and mapping; ${gain('doubled')} under tuned rivals if best may not stream`,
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
    const gains = Object.entries(METRICS).map(([objective, metric]) => {
      const [best, ...rivals] = runsOf(folder, {
        workloads: name,
        schemes: [{ name: 'best', objective }, ...RIVALS, ...listTunedRivals(objective)],
      })
      const published = rivals.slice(0, RIVALS.length)
      requireNoLoss(`${name}, ${objective}`, best, published, metric)
      const gain = (key, runs) => percent(1 - best.metrics[key] / lowest(runs, key).metrics[key])
      const bytes = objective === 'traffic' ? `, in bytes ${gain('dramBytes', rivals)}` : ''
      return `${objective} ${gain(metric, rivals)} (as published ${gain(metric, published)})${bytes}`
    })
    console.log(`${name}, under tuned rivals: ${gains.join('; ')}`)
  }
})
