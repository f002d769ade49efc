import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { ROOT, sandbox, SLOW_NETWORK, stop, TINY_NETWORK } from '../support/product'
import { outcomeOf, probe, query } from '../support/sweeps'

const PATIENT = { timeout: 60_000, interval: 10 }
const RUNS = 120
const SWEEP = `name: sweep
workloads: [./tiny.yaml]
schemes: [romanet, smartshuttle]
sweep: { accelerator.buffers.inputKiB: { from: 1, to: ${RUNS / 2}, step: 1 } }`

function withSweep(text = SWEEP) {
  const box = sandbox()
  box.write('tiny.yaml', TINY_NETWORK)
  box.write('sweep.yaml', text)
  return box
}

let undisturbed
const expected = () => (undisturbed ??= withSweep().json('run', 'sweep.yaml').then(outcomeOf))

const finished = (home) =>
  query(home, "SELECT id || ' ' || result_key FROM runs WHERE status = 'done'")
const isWhole = (home) => {
  expect(query(home, 'PRAGMA integrity_check')).toEqual(['ok'])
  expect(query(home, 'PRAGMA foreign_key_check')).toEqual([])
}

test('a sweep that is killed at random moments loses no run, and resumes to the same results', async () => {
  const box = withSweep()
  await box.json('history')
  const moments = fc.sample(fc.record({ more: fc.integer({ min: 0, max: 12 }), ms: fc.nat(20) }), {
    seed: 10,
    numRuns: 5,
  })
  let seen = []
  let interrupted = 0
  for (const [round, { more, ms }] of moments.entries()) {
    const child =
      round === 0
        ? box.start('run', 'sweep.yaml', '--jobs', '2')
        : box.start('resume', 'sweep', '--jobs', '2')
    child.stdout.resume()
    const wanted = Math.min(RUNS, Math.max(1, seen.length + more))
    await expect
      .poll(() => (seen = finished(box.home)).length, PATIENT)
      .toBeGreaterThanOrEqual(wanted)
    await sleep(ms)
    await stop(child, 'SIGKILL')
    isWhole(box.home)
    expect(finished(box.home)).toEqual(expect.arrayContaining(seen))
    seen = finished(box.home)
    if (seen.length < RUNS) interrupted++
  }
  expect(interrupted).toBeGreaterThan(1)
  expect(outcomeOf(await box.json('resume', 'sweep'))).toEqual(await expected())
})

test('a full disk ends a sweep with its cause, and what was stored is safe', async () => {
  const box = withSweep()
  await box.json('history')
  // Past this size of file, in blocks of 512 bytes, a write fails.
  const limited = 'trap "" XFSZ; ulimit -f 2000; exec "$@"'
  const { status, stderr } = spawnSync(
    'sh',
    ['-c', limited, 'sh', process.execPath, join(ROOT, 'bin.mjs'), 'run', box.path('sweep.yaml')],
    {
      env: { ...process.env, BANKWISE_HOME: box.home },
      encoding: 'utf8',
    },
  )
  expect([status, stderr]).toEqual([1, expect.stringMatching(/Is the disk full\?/)])
  isWhole(box.home)
  const kept = finished(box.home)
  expect(kept.length).toBeGreaterThan(0)
  expect(kept.length).toBeLessThan(RUNS)
  expect(outcomeOf(await box.json('resume', 'sweep'))).toEqual(await expected())
  expect(finished(box.home)).toEqual(expect.arrayContaining(kept))
})

const PROBED = `name: sweep
workloads: [./tiny.yaml]
dram: { ranks: 1 }
schemes: [{ name: probed, layout: probe }]
sweep: { schemes.0.layout.tag: { from: 1, to: 12, step: 1 } }`

test('a worker that dies fails its own run, and no other', async () => {
  const box = withSweep(PROBED)
  const calm = withSweep(PROBED)
  const plugin = box.write(
    'probe.mjs',
    probe(`if (tag === 11 && fs.existsSync('poison')) process.exit(9)`),
  )
  await Promise.all([box, calm].map((each) => each.json('plugin', 'add', plugin, '--yes')))
  box.write('poison', '')
  const { code, stdout, stderr } = await box.cli('run', 'sweep.yaml', '--jobs', '1', '--json')
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/1 of 12 runs did not finish.*resume 1/),
  ])
  expect(JSON.parse(stdout).runs.filter(({ status }) => status !== 'done')).toMatchObject([
    {
      status: 'failed',
      error: expect.stringMatching(/worker/i),
      point: { 'schemes.0.layout.tag': 11 },
    },
  ])
  isWhole(box.home)
  rmSync(box.path('poison'))
  const [resumed, reference] = await Promise.all([
    box.json('resume', '1'),
    calm.json('run', 'sweep.yaml'),
  ])
  expect(outcomeOf(resumed)).toEqual(outcomeOf(reference))
})

test('two processes with the same sweep do each run once between them', async () => {
  const box = withSweep(PROBED)
  // No run ends before both processes have their experiment.
  const code = `fs.appendFileSync('log', tag + '\\n'); while (!fs.existsSync('go')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20)`
  await box.json('plugin', 'add', box.write('probe.mjs', probe(code)), '--yes')
  const both = Promise.all([1, 2].map(() => box.json('run', 'sweep.yaml')))
  await expect
    .poll(
      () => existsSync(box.path('log')) && query(box.home, 'SELECT id FROM experiments'),
      PATIENT,
    )
    .toEqual([1, 2])
  box.write('go', '')
  const [first, second] = await both
  expect(outcomeOf(first)).toEqual(outcomeOf(second))
  const tags = readFileSync(box.path('log'), 'utf8').trim().split('\n').map(Number)
  expect(tags.sort((a, b) => a - b)).toEqual(first.runs.map((_, index) => index + 1))
})

test('the queue shows a run of another process, which can be cancelled from there', async () => {
  const box = sandbox()
  const running = box.cli(
    'compare',
    box.write('slow.yaml', SLOW_NETWORK),
    '--schemes',
    'romanet',
    '--jobs',
    '1',
  )
  await expect
    .poll(async () => (await box.json('queue')).experiments, { timeout: 60_000 })
    .toMatchObject([{ status: 'running', executor: 'local' }])
  expect((await box.cli('resume', '1')).stderr).toMatch(/still running/)
  expect((await box.json('cancel', '1')).experiment.status).toBe('cancelled')
  expect(await running).toMatchObject({ code: 1, stderr: expect.stringMatching(/cancelled/) })
})
