import { execFileSync } from 'node:child_process'
import {
  cpSync,
  globSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { build } from 'vite'
import { expect, onTestFinished, test } from 'vitest'
import { openBackend } from '../../src/main/api/backend'
import { blocksOf } from '../support/manual'
import { PRIME_COUNT } from '../support/prime-count'
import { ROOT, TINY_NETWORK } from '../support/product'

const PAPERS = /dream|nnamc|romanet|dasc|rolling|autoopt|deepopt|smartshuttle|drmap|sapu|\betri\b/i

test('at most five files of the simulator outside methods/ name a paper', () => {
  const files = globSync('src/sim/**/*.ts', { cwd: ROOT })
  const naming = files.filter((file) => PAPERS.test(readFileSync(join(ROOT, file), 'utf8')))
  const outside = naming.filter((file) => !file.startsWith(join('src/sim/methods')))
  expect(naming.length).toBeGreaterThan(outside.length)
  expect(outside.length, outside.join(', ')).toBeLessThanOrEqual(5)
})

/** A copy of the sources, with each block of the page as a new file or as one more line. */
function copyWithExamples() {
  const root = mkdtempSync(join(tmpdir(), 'bankwise-examples-'))
  onTestFinished(() => rmSync(root, { recursive: true, force: true }))
  for (const name of ['src', 'resources', 'generated', 'package.json', 'tsconfig.json'])
    cpSync(join(ROOT, name), join(root, name), { recursive: true })
  symlinkSync(join(ROOT, 'node_modules'), join(root, 'node_modules'), 'junction')
  const added = { files: 0, lines: 0 }
  for (const block of blocksOf('docs/architecture.md', 'ts')) {
    const [, isLine, path, code] = block.match(/^\/\/ (In )?(src\/[\w/-]+\.ts).*\n([^]*)/)
    const file = join(root, path)
    writeFileSync(file, isLine ? readFileSync(file, 'utf8') + code : code)
    if (isLine) added.lines += code.trim().split('\n').length
    else added.files++
  }
  expect(added).toEqual({ files: 3, lines: 3 })
  return root
}

test("the page's scheduler, planner and kind of job work, from one file and one line each", async () => {
  const root = copyWithExamples()
  const run = (...args) =>
    execFileSync(process.execPath, args, {
      cwd: root,
      encoding: 'utf8',
      env: { ...process.env, BANKWISE_HOME: join(root, 'home'), BANKWISE_JOBS: '1' },
    })
  run('node_modules/ts7/bin/tsc')
  const outDir = join(root, 'out')
  const input = { worker: 'src/main/jobs/executors/worker.ts', cli: 'src/main/cli/main.ts' }
  await build({
    root,
    configFile: false,
    logLevel: 'error',
    build: { ssr: true, outDir: join(outDir, 'main'), rolldownOptions: { input } },
  })

  writeFileSync(join(root, 'tiny.yaml'), TINY_NETWORK)
  const compare = 'compare tiny.yaml --schemes one-row --set dram.scheduler=youngest-first --json'
  const { runs } = JSON.parse(run('out/main/cli.js', ...compare.split(' ')))
  expect(runs[0].layers[0].plan.tile.rows).toBe(1)
  expect(runs[0].notes).toContain('This planner is only an example.')
  expect(runs[0].notes.join(' ')).toContain('does not implement the scheduler youngest-first')

  const backend = openBackend({ outDir, home: join(root, 'home'), jobs: 1 })
  onTestFinished(() => backend.close())
  expect(await backend.jobs.run(PRIME_COUNT, { below: 100 }, { title: 'Primes' })).toBe(25)
})
