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

inNewFolder((folder) => {
  const { result, ...used } = runBankwise(folder, 'search', 'googlenet')
  console.log(`search googlenet, ${result.designs} designs and five metrics: ${describe(used)}`)
})

inNewFolder((folder) => {
  const schemes = 'romanet,dasc,deepopt,rolling,autoopt'
  const used = runBankwise(folder, 'compare', 'resnet50', '--schemes', schemes, '--jobs', '2')
  console.log(`compare resnet50 --schemes ${schemes}: ${describe(used)}`)
})
