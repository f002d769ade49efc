import { randomUUID } from 'node:crypto'
import { expect, test } from 'vitest'
import { reviveNumber, writeJobResult } from '../../src/main/stored/job'
import { connect } from '../support/api'
import { execute } from '../support/damage'
import { sandbox, stop, TINY_NETWORK } from '../support/product'

const QUICK = ['--set', 'array.step=16', '--set', 'sramKiB=[16, 64]']
const ENDLESS = ['search-mapping', 'random:requests=5000000']

test('searches of the CLI are in the history, and can be shown, repeated and deleted', async () => {
  const box = sandbox()
  box.write('tiny.yaml', TINY_NETWORK)
  const { design, orders, saved, ...found } = await box.json('search', 'tiny.yaml', ...QUICK)
  const mapped = await box.json('search-mapping', 'random:requests=200', '--effort', 'quick')
  const { jobs } = await box.json('history')
  expect(jobs).toMatchObject([
    { kind: 'mapping-search', status: 'done' },
    { kind: 'hardware-search', title: 'tiny', request: { settings: { array: { step: 16 } } } },
  ])
  const { api } = await connect(box.home)
  const [mapping, search] = jobs.map(({ id }) => id.slice(0, 8))
  expect((await api.jobs.get({ job: mapping })).result.output.search).toEqual(mapped.search)
  expect((await api.jobs.get({ job: search })).result.output).toEqual(found)

  execute(box.home, 'UPDATE jobs SET model_version = 1')
  expect(await box.cli('job', 'show', search)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('The Pareto front'),
    stderr: expect.stringContaining('of an earlier model (version 1'),
  })
  const { job: again } = await box.json('job', 'repeat', search)
  expect(again.result.output).toEqual(found)
  await box.json('job', 'delete', search)
  expect((await api.jobs.history()).map(({ id }) => id)).toEqual([again.id, jobs[0].id])
  expect((await box.cli('job', 'show', 'zz')).code).toBe(2)

  execute(box.home, `UPDATE jobs SET result = '{"kind":"study"}' WHERE id = '${again.id}'`)
  expect(await api.jobs.get({ job: again.id })).toMatchObject({ status: 'damaged', result: null })
})

test("another process watches and cancels the CLI's job, and one that died is interrupted", async () => {
  const box = sandbox()
  const { api } = await connect(box.home)
  const latest = async () => (await api.jobs.history())[0]
  const child = box.start(...ENDLESS)
  await expect.poll(latest).toMatchObject({ status: 'running' })
  const { jobs } = await box.json('queue')
  await box.json('job', 'cancel', jobs[0].id.slice(0, 8))
  await expect.poll(() => child.exitCode).toBe(1)
  expect((await latest()).status).toBe('cancelled')

  const killed = box.start(...ENDLESS)
  await expect.poll(latest).toMatchObject({ status: 'running' })
  await stop(killed, 'SIGKILL')
  await expect.poll(latest).toMatchObject({ status: 'interrupted' })
})

test('a study is stored as it was answered, and a refused request is not stored', async () => {
  const { api } = await connect()
  const job = randomUUID()
  const answer = await api.studies.run({ job, study: 'dream', traces: [] })
  expect((await api.jobs.get({ job })).result.output).toEqual(answer)
  // Its runs belong to no experiment, and are kept for as long as it is in the history.
  expect(
    (await api.storage.doctor({ dryRun: false })).unused.map(({ kind }) => kind),
  ).not.toContain('results')
  await api.jobs.setDeleted({ job, deleted: true })
  expect((await api.storage.doctor({ dryRun: false })).unused.map(({ kind }) => kind)).toEqual([
    'results',
    'jobs',
  ])

  const request = { kind: 'study', study: 'none', traces: [] }
  await expect(api.jobs.start({ request })).rejects.toThrow(/Unknown study/)
  expect(await api.jobs.history()).toEqual([])
})

test('numbers that JSON lacks survive in a stored result', () => {
  const result = { values: [NaN, Infinity, -Infinity, null, 1] }
  expect(JSON.parse(writeJobResult(result), reviveNumber)).toEqual(result)
})
