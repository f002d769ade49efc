// npm run bench -- transfer [--megabytes 1000] [--only traces|results]
import { existsSync, renameSync, rmSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { parseArgs } from 'node:util'
import { button, launchBrowser, openPage } from '../test/support/browser.ts'
import {
  hashContent,
  multiplyFirstRun,
  withDatabase,
  writeNoisyTrace,
} from '../test/support/large-projects.ts'
import { listDescendants, readPeakMegabytes, readSharedMegabytes } from './memory.mjs'
import { newFolder, timeBankwise, withWorkbench } from './processes.mjs'

const PROJECT = 'Large'
const SAMPLE_MS = 250
const PATIENCE_MS = 3_600_000

const { values } = parseArgs({
  options: { megabytes: { type: 'string', default: '1000' }, only: { type: 'string' } },
})
const bytes = 1e6 * Number(values.megabytes)
if (!(bytes > 0)) throw new Error('--megabytes takes a number above 0.')
if (!existsSync('/proc/self/smaps_rollup')) {
  console.log('The benchmark of transfers needs Linux, to measure memory.')
  process.exit()
}

/** Each fills a data folder with one project, and describes it. */
const PROJECTS = {
  traces(home) {
    const trace = join(home, 'noise.trace')
    writeNoisyTrace(trace, bytes)
    timeBankwise(home, 'compare', trace, '--schemes', 'rbc', '--project', PROJECT)
    return `${values.megabytes} MB of traces`
  },
  results(home) {
    timeBankwise(home, 'compare', 'resnet50', '--schemes', 'smartshuttle', '--project', PROJECT)
    return `${values.megabytes} MB of results, in ${multiplyFirstRun(home, { bytes })} runs`
  },
}
if (values.only && !Object.hasOwn(PROJECTS, values.only))
  throw new Error('--only takes traces or results.')

/**
 * Opens a workbench in Chromium, and measures `act`. Meanwhile it asks the server for its page and
 * takes the database's write lock, as another process's heartbeat would, to find the longest wait.
 */
function measure(home, act) {
  return withWorkbench(home, async (url, pid) => {
    const browser = await launchBrowser()
    try {
      const { page } = await openPage(browser, url)
      page.setDefaultTimeout(PATIENCE_MS)
      await page.getByRole('heading', { level: 1 }).waitFor()
      const server = listDescendants([pid])
      const chromium = () =>
        listDescendants([process.pid]).filter((id) => id !== process.pid && !server.includes(id))
      const idleMegabytes = readSharedMegabytes(chromium())
      const peaks = { browser: 0, waitMs: 0 }
      let isDone = false
      const sample = async () => {
        for (; !isDone; await sleep(SAMPLE_MS)) {
          peaks.browser = Math.max(peaks.browser, readSharedMegabytes(chromium()))
          const asked = performance.now()
          await fetch(url, { method: 'HEAD' })
          withDatabase(home, (db) => db.exec('BEGIN IMMEDIATE; COMMIT'))
          peaks.waitMs = Math.max(peaks.waitMs, performance.now() - asked)
        }
      }
      const start = performance.now()
      await Promise.all([sample(), act(page).finally(() => (isDone = true))])
      return [
        `${((performance.now() - start) / 1000).toFixed(1)} s`,
        `server ${readPeakMegabytes(server).toFixed(0)} MB`,
        `browser ${peaks.browser.toFixed(0)} MB (${idleMegabytes.toFixed(0)} MB before)`,
        `longest wait for the server and the write lock ${peaks.waitMs.toFixed(0)} ms`,
      ].join(', ')
    } finally {
      await browser.close()
    }
  })
}

async function exportTo(page, path) {
  await button(page, `Actions for ${PROJECT}`).click()
  await page.getByRole('menuitem', { name: 'Export as one file' }).click()
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    button(page.getByRole('dialog'), 'Export').click(),
  ])
  renameSync(await download.path(), path)
}

async function importFrom(page, path) {
  await page.getByRole('main').locator('input[type=file]').setInputFiles(path)
  const failure = page.locator('.mantine-InputWrapper-error')
  await page.getByRole('heading', { name: PROJECT }).or(failure).waitFor()
  if (await failure.isVisible()) throw new Error(await failure.innerText())
}

for (const fill of values.only ? [PROJECTS[values.only]] : Object.values(PROJECTS)) {
  const from = newFolder()
  const to = newFolder()
  const file = join(from, 'large.bankwise')
  console.log(`A project with ${fill(from)}`)
  console.log(`  Export: ${await measure(from, (page) => exportTo(page, file))}`)
  console.log(`  File: ${(statSync(file).size / 1e6).toFixed(0)} MB`)
  console.log(`  Import: ${await measure(to, (page) => importFrom(page, file))}`)
  if ((await hashContent(from)) !== (await hashContent(to))) throw new Error('The copy differs.')
  console.log('  The copy is whole.')
  for (const folder of [from, to]) rmSync(folder, { recursive: true })
}
