import { expect, test } from 'vitest'
import { barriers, choose, openTab } from '../support/browser'
import { sandbox, TINY_NETWORK } from '../support/product'
import { testPage } from '../support/test-browser'

const PANELS = {
  Summary: 'The answer',
  Layers: 'Distance from the limit',
  Timeline: 'Timeline',
  DRAM: 'Address bits',
  Settings: 'Settings',
}

test('each tab of an experiment and of a comparison has an address, and choices hold across them', async () => {
  const box = sandbox()
  box.write('tiny.yaml', TINY_NETWORK)
  await box.json('compare', 'tiny.yaml', '--schemes', 'romanet,rolling,dasc')
  await box.json('compare', 'tiny.yaml', '--schemes', 'romanet', '--set', 'dram.model=counter')
  const { url } = await box.serve()
  const { page, faults } = await testPage(url)
  const panel = (name) => page.getByRole('region', { name, exact: true })
  const metric = page.getByRole('combobox', { name: 'Metric', exact: true })

  for (const base of ['/experiments/1', '/projects/1/compare/2-3']) {
    await page.goto(`${url}#${base}`)
    await choose(page, 'Metric', 'DRAM energy')
    for (const [tab, name] of Object.entries(PANELS).reverse()) {
      await openTab(page, tab)
      await panel(name).waitFor()
      expect(page.url()).toBe(`${url}#${base}${tab === 'Summary' ? '' : `/${tab.toLowerCase()}`}`)
      for (const other of Object.values(PANELS).filter((each) => each !== name))
        expect(await panel(other).count(), `${other} on ${tab}`).toBe(0)
    }
    await page.goBack()
    await page.reload()
    await panel(PANELS.Layers).waitFor()
    expect(await metric.inputValue()).toBe('DRAM energy')
    expect(await barriers(page)).toEqual([])
  }

  // A comparison shows only its own runs of an experiment.
  await openTab(page, 'DRAM')
  await panel('Address bits').getByRole('rowheader', { name: 'dasc' }).first().waitFor()
  expect(await panel('Address bits').innerText()).not.toContain('romanet')

  await page.goto(`${url}#/experiments/2/timeline`)
  await page.getByText('nothing is timed, so there is no timeline').waitFor()
  await page.goto(`${url}#/experiments/2/constructor`)
  await panel('Totals').waitFor()
  expect(faults).toEqual([])
})
