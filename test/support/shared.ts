import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { test as base } from 'vitest'

const REFERENCE = join(import.meta.dirname, '../../../shared/reference')

export const referencePath = (path) => join(REFERENCE, path)

export function referenceText(path) {
  const bytes = readFileSync(referencePath(path))
  return (path.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString()
}

/** The rows of a CSV file whose cells hold no quotes or line ends. */
export function referenceRows(path) {
  const cellsOf = (line) =>
    line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/).map((cell) => cell.replaceAll('"', ''))
  const [names, ...rows] = referenceText(path).trim().split(/\r?\n/).map(cellsOf)
  return rows.map((cells) => Object.fromEntries(cells.map((cell, i) => [names[i], cell])))
}

/** A test that reads other people's files, which the repository may not hold. */
export function referenceTest(name, body, timeout) {
  base(name, timeout ? { timeout } : {}, (context) => {
    if (existsSync(REFERENCE)) return body(context)
    if (process.env.CI) throw new Error(`The reference files are missing: ${REFERENCE}`)
    context.skip('needs the reference files in ../shared/reference')
  })
}
