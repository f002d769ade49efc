import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { openDatabase } from '../../src/main/store/database'
import { hashOf } from '../../src/main/store/hash'
import { MIGRATIONS } from '../../src/main/store/migrations'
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

test('a migration keeps what was stored', () => {
  const db = openDatabase(databaseWithProject(MIGRATIONS), [...MIGRATIONS, ADD_TAG])
  expect(stateOf(db)).toMatchObject([MIGRATIONS.length + 1, { name: 'kept', tag: null }])
})

test('a migration that fails changes nothing', () => {
  const path = databaseWithProject(MIGRATIONS)
  expect(() => openDatabase(path, [...MIGRATIONS, ADD_TAG, 'NOT SQL'])).toThrow(/Cannot open/)
  expect(stateOf(openDatabase(path))).toEqual([
    MIGRATIONS.length,
    { id: 1, name: 'kept', created_at: 'now' },
  ])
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
  expect(hashOf({ a: 1, b: { c: 2, d: 3 } })).toBe(hashOf({ b: { d: 3, c: 2 }, a: 1 }))
  expect(hashOf({ a: [1, 2] })).not.toBe(hashOf({ a: [2, 1] }))
})
