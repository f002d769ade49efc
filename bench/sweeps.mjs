// npm run bench -- sweeps
import { join } from 'node:path'
import { createORPCClient } from '@orpc/client'
import { RPCLink } from '@orpc/client/websocket'
import Sqlite from 'better-sqlite3'
import {
  describe,
  inNewFolder,
  newFolder,
  runBankwise,
  sweepIn,
  timeBankwise,
  withWorkbench,
} from './processes.mjs'

const [one, two] = [1, 2].map((jobs) =>
  inNewFolder((folder) => {
    const sweep = sweepIn(folder, 'vgg16', ['smartshuttle', 'drmap'], 200)
    const used = timeBankwise(folder, 'run', sweep, '--jobs', String(jobs))
    console.log(`A sweep of 400 runs, --jobs ${jobs}: ${describe(used)}`)
    return used.wallSeconds
  }),
)
console.log(`Two workers are ${(one / two).toFixed(2)} times as fast as one.`)

const folder = newFolder()
const sweep = sweepIn(folder, 'squeezenet11', ['smartshuttle', 'drmap'], 500)
timeBankwise(folder, 'run', sweep)
console.log(`Repeating a sweep of 1,000 runs: ${describe(timeBankwise(folder, 'run', sweep))}`)
const { result, ...used } = runBankwise(folder, 'run', sweep)
if (!result.runs.every(({ cached }) => cached)) throw new Error('A run was done again.')
console.log(`The same, with every layer printed as JSON: ${describe(used)}`)

const db = new Sqlite(join(folder, 'bankwise.db'))
const columns =
  'comparison, workload, workload_hash, scheme, point, settings, status, progress, result_key'
for (let copy = 4; copy <= 100; copy++) {
  db.exec(`INSERT INTO experiments (project_id, name, spec, created_at, heartbeat_ms)
      SELECT project_id, name, spec, created_at, 0 FROM experiments WHERE id = 1;
    INSERT INTO runs (experiment_id, ${columns}) SELECT ${copy}, ${columns} FROM runs WHERE experiment_id = 1`)
}
const runs = db.prepare('SELECT count(*) FROM runs').pluck().get()
db.close()
await withWorkbench(folder, async (url) => {
  const websocket = new WebSocket(url.replace('http', 'ws'))
  const api = createORPCClient(new RPCLink({ websocket }))
  const times = []
  for (const before of ['101', '76', '51']) {
    const start = performance.now()
    const page = await api.experiments.list({ before, limit: 50 })
    if (page.length !== 50) throw new Error('The page is not full.')
    times.push(performance.now() - start)
  }
  console.log(
    `A page of history, 50 experiments among ${runs} runs: ${Math.max(...times).toFixed(0)} ms at worst`,
  )
  websocket.close()
})
