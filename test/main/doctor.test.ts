import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  utimesSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { connect } from '../support/api'
import { damageResult, execute } from '../support/damage'
import { ROOT, sandbox, SLOW_NETWORK, TINY_NETWORK } from '../support/product'
import { outcomeOf, query } from '../support/sweeps'

const LAST_WEEK = new Date(Date.now() - 7 * 24 * 3600 * 1000)
const COLUMNS = ['metrics', 'layers', 'notes', 'detail', 'search', 'tuning']
const VIEW = { kind: 'view', runs: ['1'], plot: { kind: 'bars', metric: 'dramBytes' } }

async function open() {
  const box = sandbox()
  const connection = await connect(box.home)
  const { api } = connection
  const upload = async (text) => {
    const id = await api.workloads.upload({ part: new Blob([text]) })
    return (await api.workloads.importUpload({ upload: id, fileName: 'a.trace' })).workload
  }
  const doctor = (dryRun = false) => api.storage.doctor({ dryRun })
  return { ...connection, box, home: box.home, upload, doctor }
}

test('a damaged column of a result costs one run, until that is resumed or run again', async () => {
  const { api, home, finish, projectId } = await open()
  const { id, ...whole } = await finish(TINY_NETWORK)
  for (const column of COLUMNS)
    for (const text of ['{"cut', '[7]']) {
      damageResult(home, 1, column, text)
      const { experiment, runs } = await api.experiments.get({ ...id, layers: false })
      expect([experiment.status, runs[1].metrics], column).toEqual([
        'damaged',
        whole.runs[1].metrics,
      ])
      expect(runs[0]).toMatchObject({
        status: 'damaged',
        metrics: null,
        error: expect.stringMatching(/Resume/),
      })
      expect((await api.runs.list({ projectId, limit: 2 }))[0]).toMatchObject({
        status: 'damaged',
        values: [],
      })
      expect((await api.experiments.details({ ...id, comparison: 0 })).map(Boolean)).toEqual([
        false,
        true,
      ])
      if (text === '[7]') await finish(TINY_NETWORK)
      else {
        await api.experiments.resume(id)
        await api.experiments.wait(id)
      }
      expect(outcomeOf(await api.experiments.get(id))).toEqual(outcomeOf(whole))
      execute(
        home,
        'DELETE FROM runs WHERE experiment_id > 1; DELETE FROM experiments WHERE id > 1',
      )
    }
})

test('damage that no program made is found too, when it is read or resumed', async () => {
  const { api, home, finish, statuses } = await open()
  const { id } = await finish(TINY_NETWORK)
  execute(home, 'DROP TRIGGER result_updated')
  damageResult(home, 1, 'metrics', '{"cut')
  damageResult(home, 2, 'detail', '{}')
  await api.experiments.get(id)
  expect(await statuses(id)).toEqual(['damaged', 'done'])
  await finish(TINY_NETWORK)
  await api.experiments.resume(id)
  await api.experiments.wait(id)
  expect((await api.experiments.details({ ...id, comparison: 0 })).map(Boolean)).toEqual([
    true,
    true,
  ])
})

test('show and both exports go on past a damaged result, and doctor repairs it', async () => {
  const { api, box, home, finish, projectId } = await open()
  const { id, ...whole } = await finish(TINY_NETWORK)
  damageResult(home, 1, 'layers', '[{"na')
  const copy = await api.projects.import({
    fileName: 'p.bankwise',
    content: await api.projects.export({ projectId }),
  })
  expect(copy.runs).toBe(2)
  expect((await box.cli('show', '1')).stdout).toMatch(/romanet: damaged\. .*Resume the experiment/)
  expect(await box.cli('export', '1', '--out', 'a.csv')).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/damaged/),
  })

  const before = query(home, 'SELECT layers FROM results')
  expect(await box.cli('doctor', '--dry-run')).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/A result of experiment 1 is damaged/),
  })
  expect(query(home, 'SELECT layers FROM results')).toEqual(before)
  const report = await box.json('doctor')
  expect(report).toMatchObject({ healthy: true, findings: [{ status: 'repaired' }] })
  expect(readFileSync(report.backup).includes('[{"na')).toBe(true)
  expect(outcomeOf(await box.json('resume', '1'))).toEqual(outcomeOf(whole))
})

test('any other damaged row hides nothing else, and doctor repairs it', async () => {
  const { api, home, finish, projectId, doctor, upload } = await open()
  const { id, ...whole } = await finish(TINY_NETWORK)
  await finish(TINY_NETWORK)
  await upload('LD 0\n')
  for (const name of ['bad', 'good']) {
    await api.saved.create({ projectId, name, definition: VIEW })
    await api.library.add({
      kind: 'accelerators',
      item: { ...whole.runs[0].settings.accelerator, name },
    })
  }
  execute(
    home,
    `UPDATE projects SET tags = '[';
     UPDATE experiments SET tags = '{', spec = '7' WHERE id = 2;
     UPDATE saved SET definition = '{}' WHERE name = 'bad';
     UPDATE accelerators SET definition = '' WHERE name = 'bad';
     UPDATE workloads SET definition = '{' WHERE name = 'a';
     UPDATE runs SET settings = '{}', point = '' WHERE id = 1;
     INSERT INTO claims VALUES ('k', '1@elsewhere', 0)`,
  )
  const names = (items) => items.map(({ name }) => name)
  const { workloads, accelerators } = await api.library.list()
  const lists = [
    workloads,
    accelerators,
    await api.saved.list({ projectId }),
    await api.projects.list(),
  ]
  expect(lists.map(names)).toEqual([['tiny'], ['good'], ['good'], ['Tests']])
  expect(await api.experiments.list({ search: 'none' })).toEqual([])
  expect((await api.experiments.get(id)).runs).toMatchObject([
    { status: 'damaged', metrics: null },
    whole.runs[1],
  ])
  await expect(api.experiments.get({ experiment: '2' })).rejects.toThrow(/bankwise doctor/)

  const { findings, backup } = await doctor()
  expect(findings.map(({ status }) => status)).toEqual(Array(9).fill('repaired'))
  expect(existsSync(backup)).toBe(true)
  // The damaged workload's trace is kept, as nothing tells whose it is.
  expect(readdirSync(join(home, 'traces'))).toHaveLength(1)
  expect(outcomeOf(await api.experiments.get(id))).toEqual(outcomeOf(whole))
  expect((await api.experiments.get({ experiment: '2' })).experiment.notes).toMatch(/was damaged/)
  expect(await doctor()).toMatchObject({ findings: [], backup: null })
})

test("a project with a run's settings damaged is not exported, and an imported run keeps its result", async () => {
  const { api, box, home, finish, projectId, doctor } = await open()
  const { id, ...whole } = await finish(TINY_NETWORK)
  await api.projects.import({ fileName: 'a', content: await api.projects.export({ projectId }) })
  const imported = await api.experiments.get({ experiment: '2' })
  execute(home, `UPDATE runs SET settings = '{' WHERE id IN (1, 3)`)
  await expect(api.projects.export({ projectId })).rejects.toThrow(/Run 1 cannot be exp.*doctor/)
  const verified = await box.cli('project', 'verify', projectId)
  expect(verified).toMatchObject({ code: 1, stdout: expect.stringContaining('damaged') })

  await doctor()
  expect(outcomeOf(await api.experiments.get(id))).toEqual(outcomeOf(whole))
  expect(outcomeOf(await api.experiments.get({ experiment: '2' }))).toEqual(outcomeOf(imported))
})

test('doctor mends references and indexes, and warns of a missing trace', async () => {
  const { api, home, finish, doctor, upload, statuses } = await open()
  const { id } = await finish(TINY_NETWORK)
  await upload('LD 0\n')
  rmSync(join(home, 'traces'), { recursive: true })
  execute(
    home,
    'DELETE FROM projects; DELETE FROM results WHERE key = (SELECT result_key FROM runs WHERE id = 2)',
  )
  expect(await doctor()).toMatchObject({
    healthy: true,
    findings: [{ kind: 'reference' }, { kind: 'reference' }, { kind: 'trace', status: 'warning' }],
  })
  expect(await api.projects.list()).toMatchObject([{ name: 'Recovered' }])
  expect(await statuses(id)).toEqual(['done', 'damaged'])

  execute(
    home,
    `CREATE INDEX odd ON runs (scheme); PRAGMA writable_schema = ON;
     UPDATE sqlite_schema SET sql = 'CREATE INDEX odd ON runs (workload)' WHERE name = 'odd';
     PRAGMA schema_version = 999`,
  )
  expect(await doctor(true)).toMatchObject({ healthy: false, findings: [{ kind: 'integrity' }] })
  expect(await doctor()).toMatchObject({ healthy: true, backup: expect.any(String) })
})

test('a clean-up removes what nothing needs, and nothing else', async () => {
  const { api, home, finish, start, doctor, upload } = await open()
  const trashed = await finish(TINY_NETWORK)
  const gone = await finish(TINY_NETWORK.replace('64', '48'))
  const drafted = await upload('LD 0\n')
  const unlisted = await upload('LD 64\n')
  await upload('LD 128\n')
  await api.experiments.update({ ...gone.id, changes: { state: 'deleted' } })
  await api.projects.emptyTrash()
  await api.experiments.update({ ...trashed.id, changes: { state: 'deleted' } })
  for (const workload of [drafted, unlisted, trashed.experiment.spec.workloads[0]])
    await api.library.relabel({ workload, fileName: null })
  execute(
    home,
    `CREATE TABLE later (yaml TEXT); INSERT INTO later VALUES ('workloads: [${drafted}]')`,
  )
  const underWay = await api.workloads.upload({ part: new Blob(['LD 192\n']) })
  mkdirSync(join(home, 'import-abcdef'))
  mkdirSync(join(home, 'transfers'), { recursive: true })
  const abandoned = [
    'transfers/1@elsewhere+a',
    'traces/old.part',
    'import-abcdef/a',
    'import-abcdef',
  ]
  for (const name of [...abandoned, 'notes.txt']) {
    if (!existsSync(join(home, name))) writeFileSync(join(home, name), Buffer.alloc(1000))
    utimesSync(join(home, name), LAST_WEEK, LAST_WEEK)
  }
  const counts = ({ unused }) => Object.fromEntries(unused.map(({ kind, count }) => [kind, count]))

  const slow = await start(SLOW_NETWORK)
  expect(counts(await doctor(true))).toEqual({ temporary: 2 })
  await api.experiments.cancel(slow)
  await api.experiments.wait(slow)
  await expect.poll(() => query(home, 'SELECT key FROM claims')).toEqual([])

  const expected = { results: 2, workloads: 1, traces: 1, temporary: 3 }
  expect(counts(await api.storage.space())).toEqual(expected)
  const report = await doctor()
  expect([counts(report), report.backup, report.freedBytes > 2000]).toEqual([expected, null, true])
  expect(query(home, 'PRAGMA freelist_count')).toEqual([0])
  expect(Object.values(report.space.parts).reduce((a, b) => a + b)).toBe(report.space.totalBytes)
  expect([...abandoned, 'notes.txt'].filter((name) => existsSync(join(home, name)))).toEqual([
    'notes.txt',
  ])
  expect(outcomeOf(await api.experiments.get(trashed.id))).toEqual(outcomeOf(trashed))
  await api.workloads.importUpload({ upload: underWay, fileName: 'late.trace' })
  await api.workloads.inspect({ workload: drafted })
  expect(await doctor()).toMatchObject({ findings: [], unused: [] })
})

test.each(readdirSync(join(ROOT, 'test/stored')))('doctor finds no fault in %s', async (format) => {
  const { home } = sandbox()
  mkdirSync(home)
  const stored = readFileSync(join(ROOT, 'test/stored', format, 'bankwise.db.gz'))
  writeFileSync(join(home, 'bankwise.db'), gunzipSync(stored))
  const { api } = await connect(home)
  const before = await api.experiments.get({ experiment: '1' })
  expect(
    (await api.storage.doctor({ dryRun: false })).findings.filter(
      ({ status }) => status !== 'warning',
    ),
  ).toEqual([])
  expect(await api.experiments.get({ experiment: '1' })).toEqual(before)
})
