import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { existsSync, rmSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { createContext } from '../../src/main/jobs/context'
import { ThisThread } from '../../src/main/jobs/executors/this-thread'
import { defineJob } from '../../src/main/jobs/job'
import { InputError } from '../../src/sim/base/errors'
import { connect } from '../support/api'
import { PRIME_COUNT } from '../support/prime-count'
import { sandbox, SLOW_NETWORK, TINY_NETWORK } from '../support/product'
import { probe, query } from '../support/sweeps'
import { checkToyJob, ENDLESS, openWithToyJob, PRIME_COUNTS } from '../support/toy-jobs'

test('a kind of job that takes one file and one line runs in the workers', async () => {
  const { jobs } = await openWithToyJob()
  await checkToyJob(jobs)
  const run = (kind, input) => jobs.run(kind, input, { title: 'primes' })

  const parent = run(PRIME_COUNTS, [ENDLESS.below, ENDLESS.below])
  await sleep(300)
  jobs.cancel(jobs.list()[0].id)
  await expect(parent).rejects.toThrow(/cancelled/)
  await expect(run(PRIME_COUNTS, [1, ENDLESS.below])).rejects.toThrow(/2 or more/)
  // There is one worker, which any endless job that was left would keep.
  expect(await run(PRIME_COUNT, { below: 30 })).toBe(10)

  await expect(run({ ...PRIME_COUNT, name: 'unlisted' }, {})).rejects.toThrow(/not listed/)
})

test('the same kind runs in this thread', async () => {
  const context = createContext(new ThisThread())
  const fractions = []
  const reportProgress = (fraction) => fractions.push(fraction)
  expect(await context.run(PRIME_COUNT, { below: 4 }, { reportProgress })).toBe(2)
  expect(fractions).toEqual([0, 0.5, 0.75])
  await expect(context.run(PRIME_COUNT, { below: 1 })).rejects.toThrow(InputError)

  const nested = defineJob({ name: 'nested', work: PRIME_COUNTS.work })
  expect(await context.run(nested, [10, 100])).toEqual([4, 25])

  const controller = new AbortController()
  const control = {
    signal: controller.signal,
    reportProgress: (fraction) => fraction > 0 && controller.abort(),
  }
  await expect(context.run(PRIME_COUNT, ENDLESS, control)).rejects.toThrow(/aborted/)
})

test('a study and a mapping search are listed, and cancelled by the id that their caller chose', async () => {
  const { home } = sandbox()
  const { api } = await connect(home)
  const spec = { workloads: ['random:requests=5000000'], schemes: 'best' }
  const starts = {
    study: (job) => api.studies.run({ job, study: 'romanet', traces: [] }),
    'mapping-search': (job) => api.best.mapping({ job, spec }),
  }
  for (const [kind, start] of Object.entries(starts)) {
    const job = randomUUID()
    const answer = start(job).catch((error) => error.message)
    await expect.poll(() => api.jobs.list()).toMatchObject([{ id: job, kind }])
    await expect(start(job)).rejects.toThrow(/under way already/)
    await api.jobs.cancel({ job })
    expect(await answer).toMatch(/was cancelled/)
    expect(await api.jobs.list()).toEqual([])
  }
  expect(query(home, 'SELECT key FROM claims')).toEqual([])
})

test('an experiment is a job, and cancelling that cancels its runs', async () => {
  const { api, start, statuses } = await connect()
  const id = await start(SLOW_NETWORK)
  await expect.poll(async () => (await api.jobs.list())[0].progress).toBeGreaterThan(0)
  const [job] = await api.jobs.list()
  expect(job).toMatchObject({ kind: 'experiment', title: 'slow: romanet vs smartshuttle' })
  await api.jobs.cancel({ job: job.id })
  await api.experiments.wait(id)
  expect(await statuses(id)).toEqual(['cancelled', 'cancelled'])
})

test('a timeline that was cancelled can be asked for again', async () => {
  const { api, finish } = await connect()
  const { id, runs } = await finish('layers: [{ kind: matmul, m: 2048, n: 1024, k: 1024 }]', {
    schemes: 'romanet',
  })
  const load = () => api.onChip.timeline({ ...id, run: runs[0].id, columns: 1 })
  const first = load().catch((error) => error.message)
  let jobs = []
  await expect.poll(async () => (jobs = await api.jobs.list()), { interval: 1 }).toHaveLength(1)
  await api.jobs.cancel({ job: jobs[0].id })
  expect(await first).toBe('The timeline was cancelled.')
  expect((await load()).toNs).toBeCloseTo(runs[0].metrics.latencyUs * 1000, 0)
})

test('Ctrl+C cancels a waterfall and a timeline whose workers would never end', async () => {
  const box = sandbox()
  const code = `if (fs.existsSync('hold')) { fs.writeFileSync('held', ''); for (;;); }`
  await box.json('plugin', 'add', box.write('probe.mjs', probe(code)), '--yes')
  box.write('tiny.yaml', TINY_NETWORK)
  const schemes = [{ name: 'probed', layout: 'probe', mapping: 'rbc' }, 'dasc']
  const spec = { workloads: ['./tiny.yaml'], schemes }
  await box.json('run', box.write('pair.yaml', JSON.stringify(spec)))
  box.write('hold', '')
  for (const command of ['waterfall', 'timeline']) {
    rmSync(box.path('held'), { force: true })
    const child = box.start(command, '1')
    let stderr = ''
    child.stderr.on('data', (text) => (stderr += text))
    await expect.poll(() => existsSync(box.path('held'))).toBe(true)
    child.kill('SIGINT')
    const [exitCode] = await once(child, 'close')
    expect([exitCode, stderr]).toEqual([1, `bankwise: The ${command} was cancelled.\n`])
  }
})
