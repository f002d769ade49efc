import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { openDatabase } from '../../src/main/store/database'
import { hashValue } from '../../src/main/store/hash'
import { MIGRATIONS } from '../../src/main/store/migrations'
import { resultKey } from '../../src/main/store/results'
import { Store } from '../../src/main/store/store'
import { sandbox } from '../support/product'

const ADD_TAG = 'ALTER TABLE projects ADD COLUMN tag TEXT'

function databaseWithProject(migrations) {
  const path = sandbox().path('test.db')
  const db = openDatabase(path, migrations)
  db.exec("INSERT INTO projects (name, created_at) VALUES ('kept', 'now')")
  db.close()
  return path
}

function stateOf(db) {
  const state = [
    db.pragma('user_version', { simple: true }),
    db.prepare('SELECT * FROM projects').get(),
  ]
  db.close()
  return state
}

test('a migration backs up first, and keeps what was stored', () => {
  const path = databaseWithProject(MIGRATIONS)
  const before = stateOf(openDatabase(path))
  const db = openDatabase(path, [...MIGRATIONS, ADD_TAG])
  const backup = openDatabase(`${path}.format-${MIGRATIONS.length}.bak`)
  expect(stateOf(backup)).toEqual(before)
  expect(stateOf(db)).toMatchObject([MIGRATIONS.length + 1, { name: 'kept', tag: null }])
})

test('results of the first format open whole, without the views that they lack', () => {
  const { home } = sandbox()
  const db = openDatabase(join(home, 'bankwise.db'), MIGRATIONS.slice(0, 1))
  db.exec(`
    INSERT INTO projects VALUES (1, 'p', 'now');
    INSERT INTO workloads VALUES ('w', 'random', NULL, '{}', 'now');
    INSERT INTO experiments VALUES (1, 1, 'old', '{}', 'now', 0);
    INSERT INTO results VALUES ('k', 1, '0.1.0', '{"dramCycles":7}', '["kept"]', '[]');
    INSERT INTO runs VALUES (1, 1, 0, 'random', 'w', 'rbc', '{}', '{}', 'done', 1, NULL, 'k', 0)`)
  db.close()
  const store = new Store(home)
  expect(store.runs.list('1')).toMatchObject([{ metrics: { dramCycles: 7 }, notes: ['kept'] }])
  expect(store.runs.details('1', 0)).toEqual([null])
  store.close()
})

test('a run of schema 7 learns which scheme forced its ranks', () => {
  const { home } = sandbox()
  const db = openDatabase(join(home, 'bankwise.db'), MIGRATIONS.slice(0, 7))
  db.exec(`
    INSERT INTO projects (id, name, created_at) VALUES (1, 'p', 'now');
    INSERT INTO workloads VALUES ('w', 'fc', NULL, '{}', 'now');
    INSERT INTO experiments (id, project_id, name, spec, created_at, heartbeat_ms) VALUES (1, 1, 'old', '{}', 'now', 0)`)
  for (const [scheme, need] of Object.entries({ romanet: 1, drmap: 2 })) {
    const settings = JSON.stringify({ scheme, dram: { ranks: 2 } })
    db.exec(`
      INSERT INTO rank_needs VALUES ('${resultKey('w', { scheme, dram: {} }, 5)}', ${need});
      INSERT INTO results VALUES ('${scheme}', 5, '0.1.0', '{}', '[]', '[]', NULL, NULL);
      INSERT INTO runs VALUES (NULL, 1, 0, 'fc', 'w', '${scheme}', '{}', '${settings}', 'done', 1, NULL, '${scheme}', 0)`)
  }
  db.close()
  const store = new Store(home)
  expect(store.runs.list('1').map(({ forcedRanks }) => forcedRanks)).toEqual([
    { ranks: 2, alone: 1, neededBy: ['drmap'] },
    null,
  ])
  store.close()
})

test('a migration that fails changes nothing', () => {
  const path = databaseWithProject(MIGRATIONS)
  const before = stateOf(openDatabase(path))
  expect(() => openDatabase(path, [...MIGRATIONS, ADD_TAG, 'NOT SQL'])).toThrow(/Cannot open/)
  expect(stateOf(openDatabase(path))).toEqual(before)
})

test('a database from a later version, or a file that is none, is refused untouched', () => {
  const files = [
    [databaseWithProject([...MIGRATIONS, ADD_TAG]), /a later Bankwise wrote it/],
    [sandbox().write('notes.db', 'my notes, '.repeat(100)), /not a database/],
  ]
  for (const [path, message] of files) {
    const before = readFileSync(path)
    expect(() => openDatabase(path)).toThrow(message)
    expect(readFileSync(path).equals(before)).toBe(true)
  }
})

test('a hash depends on content, not on the order of keys', () => {
  expect(hashValue({ a: 1, b: { c: 2, d: 3 } })).toBe(hashValue({ b: { d: 3, c: 2 }, a: 1 }))
  expect(hashValue({ a: [1, 2] })).not.toBe(hashValue({ a: [2, 1] }))
})
