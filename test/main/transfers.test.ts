import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { hostname } from 'node:os'
import { join } from 'node:path'
import { Readable } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import { gunzipSync, gzipSync } from 'node:zlib'
import { expect, onTestFinished, test } from 'vitest'
import { importProject } from '../../src/main/project/read'
import { removeAbandonedTransfers } from '../../src/main/project/unfinished'
import { projectFile } from '../../src/main/project/write'
import { Store } from '../../src/main/store/store'
import { connect } from '../support/api'
import { hashContent, multiplyFirstRun, withDatabase } from '../support/large-projects'
import { sandbox, TINY_NETWORK } from '../support/product'

/** Enough for several transactions of an import, and two pages of an export. */
const RUNS = 600

function openStore(home = sandbox().home) {
  const store = new Store(home)
  onTestFinished(() => store.close())
  return store
}

async function createSource() {
  const { home } = sandbox()
  const { api, projectId, finish } = await connect(home)
  await finish(TINY_NETWORK, { schemes: ['smartshuttle'] })
  multiplyFirstRun(home, { runs: RUNS })
  return { home, api, projectId }
}

let sharedFile
async function getFile() {
  if (!sharedFile) {
    const { home, api, projectId } = await createSource()
    const bytes = Buffer.from(await (await api.projects.export({ projectId })).arrayBuffer())
    sharedFile = { bytes, hash: await hashContent(home) }
  }
  return sharedFile
}

/** The files of a data folder, and the number of rows in each table. */
const describeFolder = (home) => ({
  files: readdirSync(home).filter((name) => !name.startsWith('bankwise.db')),
  rows: withDatabase(home, (db) =>
    db
      .prepare(`SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%'`)
      .pluck()
      .all()
      .map((table) => [table, db.prepare(`SELECT count(*) FROM ${table}`).pluck().get()]),
  ),
})

const countRuns = (home) =>
  withDatabase(home, (db) => db.prepare('SELECT count(*) FROM runs').pluck().get())

/** Imports a file, and calls `meanwhile` whenever some of its runs are stored, but not all. */
function importWatching(store, bytes, meanwhile, signal) {
  const reportProgress = (progress) => {
    const runs = countRuns(store.home)
    if (runs > 0 && runs < RUNS) meanwhile(progress)
  }
  const options = { bytes: bytes.length, reportProgress, signal }
  return importProject(store, Readable.from([bytes]), 'p.bankwise', options)
}

test('a large import leaves the database free between its steps, and shows only once it is whole', async () => {
  const { bytes, hash } = await getFile()
  const store = openStore()
  const other = openStore(store.home)
  const seen = []
  const imported = await importWatching(store, bytes, (progress) => {
    other.atomically(() => other.locks.renew())
    const shown = [other.projects.list(true), other.experiments.list(), other.workloads.imported()]
    seen.push({ progress, shown: shown.flat() })
  })
  expect(seen.length).toBeGreaterThan(1)
  expect(seen.flatMap(({ shown }) => shown)).toEqual([])
  expect(seen.at(-1).progress).toBeGreaterThan(seen[0].progress)
  expect(imported).toMatchObject({ project: { name: 'Tests', state: 'active' }, runs: RUNS })
  expect(other.workloads.imported()).toMatchObject([{ fileName: 'net.yaml' }])
  expect(await hashContent(store.home)).toBe(hash)
  expect(describeFolder(store.home).files).toEqual([])
})

test('an import that is cancelled, or finds a fault in its last record, takes back all that it stored', async () => {
  const { bytes, hash } = await getFile()
  const store = openStore()
  const empty = describeFolder(store.home)
  const controller = new AbortController()
  await expect(
    importWatching(store, bytes, () => controller.abort(), controller.signal),
  ).rejects.toThrow(/aborted/)
  expect(describeFolder(store.home)).toEqual(empty)

  const records = gunzipSync(bytes).toString().split('{"type":"end"')[0]
  const text = `${records}{"type":"script"}\n`
  const sha256 = createHash('sha256').update(text).digest('hex')
  const faulty = gzipSync(`${text}${JSON.stringify({ type: 'end', sha256 })}\n`, { level: 1 })
  const refuse = () =>
    expect(importWatching(store, faulty, () => {})).rejects.toThrow(/faulty script/)
  await refuse()
  expect(describeFolder(store.home)).toEqual(empty)
  // An earlier copy has the same results, and keeps them.
  await importWatching(store, bytes, () => {})
  await refuse()
  expect(await hashContent(store.home)).toBe(hash)
})

test('what a killed process left is removed, and an import that only seemed dead does not finish', async () => {
  const { bytes } = await getFile()
  const store = openStore()
  const { pid: ended } = spawnSync(process.execPath, ['--version'])
  const folder = join(store.home, 'transfers')
  const [left, inUse] = [ended, process.ppid].map((pid) => `${pid}@${hostname()}+a.part`)
  mkdirSync(folder)
  for (const name of [left, inUse]) writeFileSync(join(folder, name), '')
  let removal
  const fallSilent = () => {
    withDatabase(store.home, (db) => db.exec('UPDATE projects SET opened_ms = 0'))
    removal ??= removeAbandonedTransfers(openStore(store.home))
  }
  await expect(importWatching(store, bytes, fallSilent)).rejects.toThrow(/cleared it away/)
  await removal
  const { rows } = describeFolder(store.home)
  expect(Object.fromEntries(rows)).toMatchObject({ projects: 0, runs: 0, results: 0 })
  expect(readdirSync(folder)).toEqual([inUse])
})

test('an export holds the project as it was at its start, though it is deleted meanwhile', async () => {
  const { home, projectId } = await createSource()
  const hash = await hashContent(home)
  const store = openStore(home)
  const reportProgress = (progress) => {
    if (progress > 0 && countRuns(home) > 0) store.experiments.remove('1')
  }
  const file = await buffer(
    projectFile(store, store.projects.get(projectId), true, { reportProgress }),
  )
  expect(countRuns(home)).toBe(0)
  const copy = openStore()
  await importProject(copy, Readable.from([file]), 'p.bankwise')
  expect(await hashContent(copy.home)).toBe(hash)
})

test('an upload is a job, which ends with its sender, at a wrong file, or at too many bytes', async () => {
  const { bytes } = await getFile()
  const { home } = sandbox()
  const { api } = await connect(home)
  const before = describeFolder(home)
  const start = (size) => api.transfers.startImport({ fileName: 'p.bankwise', bytes: size })
  const send = (id, part) => api.transfers.sendPart({ ...id, base64: part.toString('base64') })

  const left = await start(bytes.length)
  const sender = new AbortController()
  api.transfers.wait({ ...left, sends: true }, { signal: sender.signal }).catch(() => {})
  expect(await send(left, bytes.subarray(0, 5000))).toBe(true)
  expect(await api.jobs.list()).toMatchObject([{ kind: 'project-import', title: 'p.bankwise' }])
  sender.abort()
  expect(await api.transfers.wait(left)).toEqual({ status: 'cancelled' })
  expect(await send(left, bytes.subarray(5000, 6000))).toBe(false)

  const wrong = await start(1e9)
  await send(wrong, Buffer.from(TINY_NETWORK))
  await expect(api.transfers.wait(wrong)).rejects.toThrow(/not a Bankwise project/)
  await expect(api.transfers.wait(await start(0))).rejects.toThrow(/not a Bankwise project/)
  const long = await start(10)
  await send(long, bytes.subarray(0, 11))
  await expect(api.transfers.wait(long)).rejects.toThrow(/more than the 10 bytes/)
  expect([await api.jobs.list(), describeFolder(home)]).toEqual([[], before])
})

test('on a terminal the CLI shows the progress of an import and an export', async () => {
  const box = sandbox()
  // A stand-in for a terminal, which is redrawn at once.
  const terminal = box.write(
    'terminal.cjs',
    `process.stderr.isTTY = true
     const repeat = setInterval
     globalThis.setInterval = (work) => repeat(work, 1)`,
  )
  const { NODE_OPTIONS = '' } = process.env
  onTestFinished(() => void (process.env.NODE_OPTIONS = NODE_OPTIONS))
  const file = box.write('p.bankwise', (await getFile()).bytes)
  process.env.NODE_OPTIONS = `--require ${JSON.stringify(terminal)}`
  for (const args of [
    ['import', file],
    ['export', 'Tests', '--out', 'copy.bankwise'],
  ])
    expect(await box.cli('project', ...args)).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/\[#+\.+\] \d\d%/),
    })
  expect(existsSync(join(box.home, 'transfers'))).toBe(false)
  expect(gunzipSync(readFileSync(box.path('copy.bankwise'))).toString()).toContain('Copy 599.')
})
