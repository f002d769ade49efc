import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { MIGRATIONS } from '../../src/main/store/migrations'
import { sandbox } from '../support/product'

// Each folder has what one format stored, and what `show 1 --json` then printed. None is ever rewritten.
const STORED = join(import.meta.dirname, '../stored')
const formats = readdirSync(STORED)
const read = (format, name) => gunzipSync(readFileSync(join(STORED, format, name)))

test("today's format is among them", () => {
  expect(formats).toContain(`format-${MIGRATIONS.length}`)
})

test.each(formats)('the database and the project file of %s open whole', async (format) => {
  const shown = JSON.parse(read(format, 'shown.json.gz'))
  // These are worked out from the runs each time, and a later model adds a warning.
  delete shown.experiment.findings
  delete shown.experiment.warnings
  const box = sandbox()
  const other = sandbox()
  mkdirSync(box.home)
  writeFileSync(join(box.home, 'bankwise.db'), read(format, 'bankwise.db.gz'))
  expect(await box.json('show', '1')).toMatchObject(shown)
  await other.json('project', 'import', join(STORED, format, 'project.bankwise'))
  expect(await other.json('show', '1')).toMatchObject({
    ...shown,
    runs: shown.runs.map(({ provenance, ...run }) => run),
  })
  if (!readdirSync(join(STORED, format)).includes('Figure.csv.gz')) return
  for (const each of [box, other]) {
    const { files } = await each.json('figures', 'Stored', '--out', '.', '--formats', 'csv')
    expect(readFileSync(each.path(files[0]), 'utf8')).toBe(String(read(format, 'Figure.csv.gz')))
  }
})
