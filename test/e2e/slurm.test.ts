import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { afterAll, beforeAll, expect, test as base } from 'vitest'
import { hashValue } from '../../src/main/store/hash'
import { commandsOf, needsSlurm } from '../support/manual'
import { ROOT, sandbox, stop, TINY_NETWORK } from '../support/product'
import { HOSTILE, outcomeOf, probe, query } from '../support/sweeps'
import { checkToyJob, openWithToyJob } from '../support/toy-jobs'

const MAX_ARRAY_SIZE = 2
const canStart = process.getuid?.() === 0 && existsSync('/usr/sbin/slurmctld')
let cluster

beforeAll(async () => {
  if (!canStart) return
  cluster = spawn(process.execPath, [join(ROOT, 'scripts/one-node-slurm.mjs'), MAX_ARRAY_SIZE], {
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  const lines = createInterface({ input: cluster.stdout })
  const [path] = await Promise.race([once(lines, 'line'), once(lines, 'close')])
  if (!path) throw new Error('Slurm did not start.')
  process.env.SLURM_CONF = path
})
afterAll(() => cluster && stop(cluster))

function test(name, body) {
  base(name, (context) => {
    if (canStart) return body()
    if (process.env.CI) throw new Error('Slurm is not installed, or this is not root.')
    context.skip('needs root, and Slurm')
  })
}

const slurm = (command, ...args) => execFileSync(command, args, { encoding: 'utf8' }).trim()

/** Each run leaves its tag in a log. While the file `hold` is there, the run with tag 4 does not end. */
async function withSweep() {
  const box = sandbox()
  const [log, hold] = ['log', 'hold'].map((name) => JSON.stringify(box.path(name)))
  const code = `fs.appendFileSync(${log}, tag + ' ')
    while (tag === 4 && fs.existsSync(${hold})) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50)`
  box.write('tiny.yaml', TINY_NETWORK)
  box.write('log', '')
  box.write(
    'sweep.yaml',
    JSON.stringify({
      name: HOSTILE,
      workloads: ['./tiny.yaml'],
      dram: { ranks: 1 },
      schemes: [{ name: HOSTILE, layout: 'probe' }, 'dasc'],
      sweep: {
        'schemes.0.layout.tag': [1, 2, 3, 4, 5, 6],
        'accelerator.buffers.inputKiB': [1, 2, 3, 4, 5, 6],
      },
      paired: ['schemes.0.layout.tag', 'accelerator.buffers.inputKiB'],
    }),
  )
  await box.json('plugin', 'add', box.write('probe.mjs', probe(code)), '--yes')
  return { ...box, tags: () => readFileSync(box.path('log'), 'utf8').trim().split(' ').sort() }
}

test('a sweep on Slurm equals the local one, though a task is cancelled half-way and resubmitted', async () => {
  const box = await withSweep()
  box.write('hold', '')
  const flags = [
    '--per-task',
    '2',
    '--partition',
    'main',
    '--account',
    HOSTILE,
    '--time',
    '7',
    '--memory',
    '500M',
  ]
  await box.json(
    'run',
    'sweep.yaml',
    '--executor',
    'slurm',
    '--detach',
    '--jobs-folder',
    HOSTILE,
    ...flags,
  )
  await expect.poll(box.tags, { timeout: 60_000 }).toContain('4')

  const tasks = slurm(
    'squeue',
    '--noheader',
    '--array',
    '--states=all',
    '--format=%i|%j|%K|%P|%l|%m|%a',
  )
    .split('\n')
    .map((line) => line.split('|'))
  // Three tasks, in two arrays.
  expect(tasks.map(([, name, index]) => name.at(-1) + index).sort()).toEqual(['00', '01', '10'])
  expect(tasks[0].slice(3)).toEqual(['main', '7:00', '500M', HOSTILE.toLowerCase()])
  slurm('scancel', tasks.find(([, name, index]) => name.at(-1) + index === '01')[0])

  const { code, stdout } = await box.cli('collect', '1', '--wait', '--json')
  const failed = JSON.parse(stdout).runs.filter(({ status }) => status !== 'done')
  expect(code).toBe(1)
  // The comparison's other run has a worker of its own, and may have finished.
  const cancelled = { comparison: 3, status: 'failed', error: expect.stringMatching(/CANCELLED/) }
  expect(failed).toMatchObject([
    { ...cancelled, scheme: HOSTILE },
    ...failed.slice(1).fill(cancelled),
  ])

  rmSync(box.path('hold'))
  const resumed = await box.json('resume', '1')
  expect(resumed.experiment).toMatchObject({ name: HOSTILE, executor: 'slurm', status: 'done' })
  expect(box.tags()).toEqual(['1', '2', '3', '4', '4', '5', '6'])
  expect(query(box.home, 'PRAGMA integrity_check')).toEqual(['ok'])
  expect(
    readdirSync(box.path(''), { recursive: true }).filter((name) => /(^|\/)pwned$/.test(name)),
  ).toEqual([])

  const local = sandbox()
  await local.json('plugin', 'add', box.path('probe.mjs'), '--yes')
  expect(outcomeOf(resumed)).toEqual(outcomeOf(await local.json('run', box.path('sweep.yaml'))))
  expect((await box.json('run', 'sweep.yaml')).runs.every(({ cached }) => cached)).toBe(true)
})

test("cancelling ends the cluster's tasks, and a refusal of sbatch is passed on", async () => {
  const box = await withSweep()
  box.write('hold', '')
  const refused = await box.cli('run', 'sweep.yaml', '--executor', 'slurm', '--partition', 'none')
  expect(refused).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/sbatch failed.*partition/i),
  })
  await box.json(
    'resume',
    '1',
    '--executor',
    'slurm',
    '--partition',
    'main',
    '--per-task',
    '6',
    '--detach',
  )
  await expect.poll(box.tags, { timeout: 60_000 }).toContain('4')
  expect((await box.json('cancel', '1')).experiment).toMatchObject({
    status: 'cancelled',
    // The other scheme of the comparison that waits may have finished.
    doneCount: expect.toBeOneOf([6, 7]),
  })
  await expect.poll(() => slurm('squeue', '--noheader'), { timeout: 60_000 }).toBe('')
})

test("the manual's commands for a cluster run", async () => {
  const box = sandbox()
  box.write('tiny.yaml', TINY_NETWORK)
  box.write('sweep.yaml', 'workloads: [./tiny.yaml]\nschemes: [romanet]\n')
  for (const args of commandsOf('docs/sweeps.md').find(needsSlurm))
    expect(await box.cli(...args), args.join(' ')).toMatchObject({ code: 0 })
  expect((await box.json('show', 'sweep')).experiment).toMatchObject({
    executor: 'slurm',
    status: 'done',
  })
})

test('a new kind of job runs on Slurm, and cancelling it ends its task', async () => {
  const { jobs, box } = await openWithToyJob()
  await checkToyJob(jobs, { slurm: { jobsFolder: box.path('jobs') } })
  await expect.poll(() => slurm('squeue', '--noheader'), { timeout: 60_000 }).toBe('')
})

test('a study and a hardware search give on Slurm what they give locally', async () => {
  const box = sandbox()
  const local = sandbox()
  const network = box.write('tiny.yaml', TINY_NETWORK)
  mkdirSync(box.path('traces'))
  const reads = Array.from({ length: 2000 }, (_, index) => `0x${(index * 8256).toString(16)} R\n`)
  box.write('traces/strided.trace', reads.join(''))
  for (const args of [
    ['reproduce', 'dream', '--traces', box.path('traces')],
    ['search', network],
  ]) {
    const onSlurm = await box.json(...args, '--executor', 'slurm', '--per-task', '1000')
    expect(onSlurm).toEqual(await local.json(...args))
  }
  const submitted = readdirSync(box.path('bankwise-jobs')).map((name) => name.slice(0, -9))
  // The study submits its runs, and then its report.
  expect(submitted.sort()).toEqual(['bankwise-hardware-search', 'bankwise-study', 'bankwise-study'])
  expect(
    await box.cli('search', network, '--executor', 'slurm', '--partition', 'none'),
  ).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/sbatch failed.*partition/i),
  })
})

base(
  "a task in an earlier release's format runs, and leaves its result in that format",
  async () => {
    const box = sandbox()
    const { runs } = await box.json(
      'compare',
      box.write('tiny.yaml', TINY_NETWORK),
      '--schemes',
      'romanet',
    )
    const [{ settings, metrics, provenance }] = runs
    const write = (name, content) =>
      box.write(name, JSON.stringify({ sha256: hashValue(content), content }))
    for (const name of ['tasks', 'workloads', 'results']) mkdirSync(box.path(name))
    const { workloadHash, modelVersion } = provenance
    const run = { id: '7', comparison: 0, workloadHash, settings, done: false }
    write('tasks/0.json', { modelVersion, plugins: [], comparisons: [[run]] })
    write(
      `workloads/${workloadHash}.json`,
      JSON.parse(query(box.home, 'SELECT definition FROM workloads')[0]),
    )
    execFileSync(process.execPath, [join(ROOT, 'bin.mjs'), 'slurm-task', box.path(''), '0'], {
      env: { ...process.env, SLURM_ARRAY_TASK_ID: '0' },
    })
    expect(JSON.parse(readFileSync(box.path('results/7.json'), 'utf8')).content).toMatchObject({
      modelVersion,
      outcome: { id: '7', workloadHash, status: 'done', need: 1, ranks: 1, result: { metrics } },
    })
  },
)
