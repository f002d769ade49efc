// npm run bench -- studies [FOLDER OF TRACES]
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { runBankwise } from './processes.mjs'

const traces = process.argv[2] ?? '../shared/reference/dram/cpu'

/** So that no result is reused. */
function inNewFolder(measure) {
  const folder = mkdtempSync(join(tmpdir(), 'bankwise-bench-'))
  try {
    measure(folder)
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}

const describe = ({ seconds, wallSeconds, megabytes }) =>
  `${wallSeconds.toFixed(1)} s, ${seconds.toFixed(1)} s of CPU time, ${megabytes.toFixed(0)} MB`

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
