import { describe, expect, test } from 'vitest'
import { barriers, button, choose, launchBrowser, openPage, openTab } from '../support/browser'
import { sandbox, TINY_NETWORK } from '../support/product'

test('compare gives the answer, then warnings, then a few metrics, then notes', async () => {
  const box = sandbox()
  const args = ['compare', box.write('tiny.yaml', TINY_NETWORK), '--schemes', 'romanet,autoopt']
  const { stdout } = await box.cli(...args)
  expect(stdout).toMatch(
    /^Experiment 1.*\n\n\w+ has the lowest energy × latency: .*% under \w+\.\n[^]*\nWarning: .*autoopt has fusion and residency on.*--tuned.*\n[^]*\nLatency [^]*\nNote: /,
  )
  const countRows = (text) =>
    text
      .split('\n\n')
      .find((part) => part.includes('\nLatency '))
      .split('\n').length - 2
  expect(countRows(stdout)).toBe(8)
  expect(countRows((await box.cli('show', '1', '--all')).stdout)).toBeGreaterThan(25)

  const { runs, experiment } = await box.json(...args, '--tuned')
  const { findings, warnings } = experiment
  const [least, next] = runs.toSorted((a, b) => a.metrics.edpPjUs - b.metrics.edpPjUs)
  expect(runs.map(({ scheme, tuning }) => [scheme, tuning.tried.length])).toEqual([
    ['romanet', 8],
    ['autoopt', 8],
  ])
  expect(findings[0]).toMatchObject({
    winners: [least.scheme],
    lead: expect.closeTo(1 - least.metrics.edpPjUs / next.metrics.edpPjUs, 12),
  })
  expect(warnings).toEqual([])
  expect((await box.cli('show', '2', '--all')).stdout).toContain('The tuning of romanet')
  expect((await box.cli('repeat', runs[0].id)).code).toBe(0)
  const { steps } = await box.json('waterfall', '2', '--from', 'autoopt', '--to', 'romanet')
  expect([steps.at(-1).metrics, steps[0].metrics]).toEqual(runs.map(({ metrics }) => metrics))
})

test('a run says which scheme forced its ranks, wherever it is shown', async () => {
  const box = sandbox()
  const network =
    'name: fc\nlayers: [{ kind: fc, input: { height: 1, width: 1, channels: 16384 }, filters: 12000 }]'
  const compare = (schemes) =>
    box.json(
      ...[
        'compare',
        box.write('fc.yaml', network),
        '--schemes',
        schemes,
        '--weight-density',
        '0.9',
      ],
      ...['--device', 'DDR3-1600K-2Gb-x8', '--set', 'dram.busBits=8'],
    )
  const told =
    /^Warning: It runs on 2 ranks because drmap needs them.* Alone it would run on 1.*dram\.ranks/
  const [romanet, drmap] = (await compare('romanet,drmap')).runs
  expect(romanet.notes[0]).toMatch(told)
  expect(romanet.forcedRanks).toEqual({ ranks: 2, alone: 1, neededBy: ['drmap'] })
  expect(drmap.forcedRanks).toBeNull()

  const [alone] = (await compare('romanet')).runs
  expect(alone.notes.join()).not.toMatch(/ranks/)
  expect(alone.metrics.energyPj).toBeLessThan(0.8 * romanet.metrics.energyPj)

  // Once more from stored results, in an export, and after an import.
  expect((await compare('romanet,drmap')).runs[0].notes[0]).toMatch(told)
  expect((await box.cli('export', '1', '--out', 'f.csv')).stderr).toMatch(
    /romanet: It runs on 2 ranks/,
  )
  await box.json('project', 'export', 'Command line', '--out', 'p.bankwise')
  await box.json('project', 'import', 'p.bankwise')
  expect((await box.json('show', '4')).runs[0].notes[0]).toMatch(told)
})

describe('in the workbench', () => {
  test('a comparison answers, warns, tunes, and is found again as it was left', async ({
    onTestFinished,
  }) => {
    const box = sandbox()
    const network = box.write('tiny.yaml', TINY_NETWORK)
    for (const [device, sizes, density] of [
      ['DDR3-1600K-2Gb-x8', '[16,32]', '0.5'],
      ['DDR4-2400R-4Gb-x8', '[64,128]', '0.5'],
    ]) {
      await box.json(
        ...['compare', network, '--schemes', 'romanet,autoopt', '--device', device],
        ...['--weight-density', density, '--set', `sweep.accelerator.buffers.inputKiB=${sizes}`],
      )
    }
    const { url } = await box.serve()
    const browser = await launchBrowser()
    onTestFinished(() => browser.close())
    const { page, faults } = await openPage(browser, `${url}#/projects/1/compare/1-8`)
    const panel = (name) => page.getByRole('region', { name, exact: true })
    await panel('The answer')
      .getByText(/has the lowest energy × latency/)
      .waitFor()
    await panel('Chart').getByText('Lines', { exact: true }).click()
    await choose(page, 'Baseline', 'romanet')
    await panel('Chart').getByRole('img').getByText('autoopt, DDR3-1600K-2Gb-x8').waitFor()
    expect(await page.locator('main').innerText()).not.toMatch(/not set|scheme\.\w|#[\da-f]{6}/)
    expect(await barriers(page)).toEqual([])

    await button(page, 'Run 1').click()
    await page.getByRole('dialog').getByRole('link').click()
    await openTab(page, 'Settings')
    await panel('Settings').getByRole('row', { name: 'Weight density 0.5' }).waitFor()
    await page.goBack()
    await page.goBack()
    await panel('Chart')
      .getByRole('img')
      .getByText(/over romanet/)
      .waitFor()

    await panel('Chart').getByText('Pareto', { exact: true }).click()
    const hidden = /^Device is not the same in all runs: DDR3/
    await panel('Chart').getByText(hidden).waitFor()
    await button(panel('Chart'), 'Export').click()
    await page.getByRole('dialog').getByText(hidden).waitFor()
    await page.keyboard.press('Escape')

    await button(page, 'Tune them all').click()
    await page.waitForURL(/compare\/9-16$/)
    await panel('Means, and the settings that differ')
      .getByText(/tuned for edp/)
      .first()
      .waitFor()
    expect(await page.getByText(/any planner can use/).count()).toBe(0)
    expect(faults).toEqual([])
  })
})
