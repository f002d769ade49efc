// npm run bench -- studies [FOLDER OF TRACES]
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { runBankwise } from './processes.mjs'

const traces = process.argv[2] ?? '../shared/reference/dram/cpu'

for (const args of [['dream', '--traces', traces], ['nnamc'], ['romanet'], ['dasc']]) {
  // A new data folder, so that no result is reused.
  const folder = mkdtempSync(join(tmpdir(), 'bankwise-bench-'))
  try {
    const { result, seconds, wallSeconds, megabytes } = runBankwise(folder, 'reproduce', ...args)
    console.log(
      `reproduce ${args[0]}, ${result.claims.length} claims: ${wallSeconds.toFixed(1)} s, ${seconds.toFixed(1)} s of CPU time, ${megabytes.toFixed(0)} MB`,
    )
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}
