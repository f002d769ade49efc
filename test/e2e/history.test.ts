import { expect, test } from 'vitest'
import { barriers, button, choose, openPage } from '../support/browser'
import { damageResult, execute } from '../support/damage'
import { sandbox, TINY_NETWORK } from '../support/product'
import { testBrowser } from '../support/test-browser'

const VIEWPORT = { width: 1280, height: 720 }

const region = (page, name) => page.getByRole('region', { name, exact: true })
const link = (page, name) => page.getByRole('link', { name }).first()

async function readError(page, label) {
  const id = await page.getByLabel(label).first().getAttribute('aria-describedby')
  return id && page.locator(`[id="${id}"]`).textContent()
}

test('searches and studies outlast a reload and a restart', async () => {
  const box = sandbox()
  const server = await box.serve()
  const { page, faults } = await openPage(await testBrowser(), `${server.url}#/search`, VIEWPORT)
  const job = region(page, 'Job')
  const area = page.getByLabel('Area, mm²')

  // The form survives a reload, and its errors are at their fields, in its own words.
  await choose(page, 'Add a network', 'googlenet')
  await area.fill('0')
  await page.reload()
  await button(page, 'Search').click()
  expect(await readError(page, 'Area, mm²')).toMatch(/^Expected a number above 0/)
  await area.fill('1000000')
  await page.getByLabel('Largest aspect').fill('1000')
  await button(page, 'Search').click()
  await job
    .getByText('Raise "Step of a side", or give fewer sizes in "Sizes of each SRAM, KiB"')
    .waitFor()
  expect(await readError(page, 'Step of a side')).toMatch(/^Refused/)
  expect(await barriers(page)).toEqual([])

  await area.fill('150')
  await page.getByLabel('Largest aspect').fill('2')
  await button(page, 'Search').dblclick()
  await job.getByText('googlenet within 150 mm²').waitFor()
  await page.reload()
  await link(page, 'History').click()
  await link(page, 'Hardware search').click()
  await job.getByText(/^[1-9]\d*% done/).waitFor()
  await button(job, 'Cancel').click()
  await job.getByText('cancelled').waitFor()

  await area.fill('3')
  await button(page, 'Search').click()
  await page.getByText('designs fit 3 mm²').waitFor()
  await area.fill('4')
  await page.getByText('The form has changed.').waitFor()

  await link(page, 'Studies').click()
  await page.getByRole('tab', { name: 'romanet' }).click()
  await button(page, 'Run the study').click()
  await job.getByRole('progressbar').waitFor()
  await page.reload()
  await job.getByRole('progressbar').waitFor()
  await server.stop('SIGKILL')

  await box.json('search-mapping', 'random:requests=200', '--effort', 'quick')
  execute(box.home, `UPDATE jobs SET model_version = 1 WHERE kind = 'hardware-search'`)
  await page.goto(`${(await box.serve()).url}#/history`)
  await page.getByRole('row', { name: /romanet Study .* interrupted/ }).waitFor()
  expect(await page.getByRole('row', { name: /Hardware search/ }).count()).toBe(3)
  expect(await barriers(page)).toEqual([])
  await link(page, 'random').click()
  await region(page, 'Best mapping').waitFor()
  await page.goBack()

  await link(page, 'googlenet within 3 mm²').click()
  await job.getByText('This result is of an earlier model').waitFor()
  expect(await area.inputValue()).toBe('3')
  await button(job, 'Run again').click()
  await job.getByText('earlier model').waitFor({ state: 'detached' })
  await page.getByText('designs fit 3 mm²').waitFor()
  expect(await barriers(page)).toEqual([])

  await link(page, 'History').click()
  await button(page, 'Actions for romanet').click()
  await page.getByRole('menuitem', { name: 'Delete' }).click()
  await page.getByRole('row', { name: /romanet/ }).waitFor({ state: 'detached' })
  await button(page, 'Undo').first().click()
  await link(page, 'romanet').click()
  await job.getByText('ended before the job did').waitFor()
  await page.getByRole('tab', { name: 'dream' }).click()
  await button(page, 'Run the study').click()
  await region(page, 'Claims').waitFor()
  await page.reload()
  await region(page, 'Claims').waitFor()
  expect(await barriers(page)).toEqual([])
  // The page asked its killed server whether it was still there.
  expect(faults.filter((fault) => !fault.includes('ERR_CONNECTION_REFUSED'))).toEqual([])
}, 180_000)

test('a damaged run is shown with its cure, and the workbench repairs and cleans up', async () => {
  const box = sandbox()
  box.write('tiny.yaml', TINY_NETWORK)
  await box.json('compare', 'tiny.yaml', '--schemes', 'romanet,smartshuttle,dasc,deepopt')
  damageResult(box.home, 1, 'layers', '[{"na')
  execute(box.home, `DELETE FROM runs WHERE id = 3; UPDATE runs SET settings = '{' WHERE id = 4`)
  expect((await box.cli('show', '1')).stdout).toMatch(/deepopt: damaged.*bankwise doctor/)
  const { url } = await box.serve()
  const { page, faults } = await openPage(await testBrowser(), `${url}#/experiments/1`, VIEWPORT)
  await region(page, 'Runs').getByText('Its stored result is damaged.').waitFor()
  await region(page, 'Runs').getByText('Its stored settings are damaged.').waitFor()
  await page.getByRole('tab', { name: 'Settings' }).click()
  await page.getByRole('tab', { name: 'Settings', selected: true }).waitFor()

  await link(page, 'All projects').click()
  const space = region(page, 'Space used')
  await space.getByText(/^Unused results: 1 /).waitFor()
  await button(space, 'Check').click()
  await space.getByText('Found 2 faults, and repaired 0.').waitFor()
  await button(space, 'Repair and clean up').click()
  await space.getByText('Found 2 faults, and repaired 2.').waitFor()
  await space.getByText('There is nothing to remove now.').waitFor()
  expect(await barriers(page)).toEqual([])

  await page.goBack()
  await button(page, 'Resume').click()
  await region(page, 'Runs').waitFor({ state: 'detached' })
  expect((await box.json('show', '1')).experiment.status).toBe('done')
  expect(faults).toEqual([])
}, 90_000)
