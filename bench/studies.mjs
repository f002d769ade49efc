// npm run bench -- studies [FOLDER OF TRACES]
import { describe, inNewFolder, runBankwise } from './processes.mjs'

const traces = process.argv[2] ?? '../shared/reference/dram/cpu'

const WITHOUT_TRACES = ['nnamc', 'romanet', 'dasc', 'deepopt', 'rolling', 'autoopt']

for (const args of [['dream', '--traces', traces], ...WITHOUT_TRACES.map((study) => [study])]) {
  inNewFolder((folder) => {
    const { result, ...used } = runBankwise(folder, 'reproduce', ...args)
    console.log(`reproduce ${args[0]}, ${result.claims.length} claims: ${describe(used)}`)
  })
}

const searches = Array.from({ length: 9 }, () =>
  inNewFolder((folder) => runBankwise(folder, 'search', 'googlenet')),
).sort((a, b) => a.seconds - b.seconds)
console.log(
  `search googlenet, ${searches[4].result.designs} designs and five metrics: ${describe(searches[4])} (the median of nine)`,
)

inNewFolder((folder) => {
  const schemes = 'romanet,dasc,deepopt,rolling,autoopt'
  const used = runBankwise(folder, 'compare', 'resnet50', '--schemes', schemes, '--jobs', '2')
  console.log(`compare resnet50 --schemes ${schemes}: ${describe(used)}`)
})
