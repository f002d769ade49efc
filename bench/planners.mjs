// npm run bench -- planners
import { runnerImport } from 'vite'

const { planningSeconds } = (await runnerImport('./bench/planning.ts')).module

// The first case includes compiling the search.
const CASES = [
  ['default', 'romanet', {}],
  ['romanet', 'romanet', {}],
  ['dasc', 'dasc', {}],
  ...[1, 2, 4, 16].map((step) => ['dasc', 'drmap', { step }]),
]

for (const [accelerator, planner, options] of CASES) {
  const seconds = planningSeconds('resnet50', accelerator, planner, options)
  const step = options.step ? `, step ${options.step}` : ''
  console.log(
    `resnet50 on ${accelerator}, planner ${planner}${step}: ${seconds.toFixed(3)} s of CPU time`,
  )
}
