import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'vite'
import { expect, onTestFinished } from 'vitest'
import { openBackend } from '../../src/main/api/backend'
import { defineJob } from '../../src/main/jobs/job'
import { InputError } from '../../src/sim/base/errors'
import { PRIME_COUNT } from './prime-count'
import { ROOT, sandbox } from './product'

const TABLE = join(ROOT, 'src/main/jobs/kinds/index.ts')
const NEW_LINE = `export { PRIME_COUNT } from '../../../../test/support/prime-count'\n`

/** It would take years. */
export const ENDLESS = { below: 1e12 }

/** Counts the primes below each limit, as further jobs. */
export const PRIME_COUNTS = defineJob({
  name: 'prime-counts',
  coordinates: true,
  work: (limits: number[], context) =>
    Promise.all(limits.map((below) => context.run(PRIME_COUNT, { below }))),
})

/** Builds the product with one more line in its table of jobs, and opens it with one worker. */
export async function openWithToyJob() {
  // Here the build finds the packages that it imports.
  const cache = join(ROOT, 'node_modules/.cache')
  mkdirSync(cache, { recursive: true })
  const outDir = mkdtempSync(join(cache, 'toy-'))
  onTestFinished(() => rmSync(outDir, { recursive: true, force: true }))
  writeFileSync(join(outDir, 'package.json'), '{ "type": "module" }')
  const input = { worker: 'src/main/jobs/executors/worker.ts', cli: 'src/main/cli/main.ts' }
  await build({
    root: ROOT,
    configFile: false,
    logLevel: 'error',
    plugins: [{ name: 'toy', transform: (code, id) => (id === TABLE ? code + NEW_LINE : null) }],
    build: { ssr: true, outDir: join(outDir, 'main'), rolldownOptions: { input } },
  })
  const box = sandbox()
  const backend = openBackend({ outDir, home: box.home, jobs: 1 })
  onTestFinished(() => backend.close())
  return { jobs: backend.jobs, box }
}

/** Holds an executor to an output, further jobs, a refusal, progress and a cancellation. */
export async function checkToyJob(jobs, options = {}) {
  const run = (kind, input) => jobs.run(kind, input, { title: 'primes', ...options })
  expect(await run(PRIME_COUNTS, [10, 100, 1000])).toEqual([4, 25, 168])
  await expect(run(PRIME_COUNT, { below: 1 })).rejects.toThrow(
    new InputError('The limit must be 2 or more.'),
  )

  const endless = run(PRIME_COUNT, ENDLESS)
  await expect.poll(() => jobs.list()[0].progress, { timeout: 60_000 }).toBeGreaterThan(0)
  const executor = options.slurm ? 'slurm' : 'local'
  expect(jobs.list()).toMatchObject([{ kind: 'prime-count', title: 'primes', executor }])
  jobs.cancel(jobs.list()[0].id)
  await expect(endless).rejects.toThrow('The prime count was cancelled.')
  expect(jobs.list()).toEqual([])
}
